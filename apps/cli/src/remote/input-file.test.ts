import { expect, test } from 'vitest';
import { decodeInput, readInputFile } from './input-file.ts';

test.each(['', '\uFEFF'])('UTF-8 and UTF-16 read alike with the mark %j', (mark) => {
  const text = `${mark}a=Zürich\r\nb=2\r\n`;
  for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
    expect(decodeInput(bytes, 'in')).toBe('a=Zürich\nb=2\n');
  }
});

test('a code page and a file above the limit are refused', async () => {
  expect(() => decodeInput(Buffer.from('a=1\nb=Zürich', 'latin1'), 'in')).toThrow('in, line 2');
  await expect(readInputFile(import.meta.filename, 512)).rejects.toThrow('larger than 512 B');
});
