import { readFileSync } from 'node:fs';
import { decode } from '@exx/text';
import { describe, expect, it } from 'vitest';
import expected from './fixtures/expected.json';
import { checkConfig, detectFormat, editConfig, maskedText, maskedValues, readConfig, replaceText } from './index.ts';

describe.each(Object.entries(expected))('%s', (name, wanted) => {
  const bytes = new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
  const document = readConfig(bytes, { format: detectFormat(name, bytes) });

  it('has the right values and errors', () => {
    expect(maskedValues(document)).toMatchObject(wanted.values);
    const errors = checkConfig(document).filter(({ severity }) => severity === 'error');
    const lines = errors.map(({ line }) => line);
    expect(lines).toEqual(wanted.errorLines ?? expect.arrayContaining(wanted.errorLinesInclude ?? []));
    expect(lines.length).toBeGreaterThanOrEqual(wanted.minErrors ?? 0);
    if (wanted.mentions) expect(errors.map(({ message }) => message).join()).toContain(wanted.mentions);
  });

  it('is recognised without its extension, and written back byte for byte', () => {
    expect(detectFormat('MEMBER', bytes)).toBe(document.format);
    expect(replaceText(document, maskedText(document))).toEqual(bytes);
  });

  if (!wanted.edit) return;

  it("changes only the edited value's bytes", () => {
    const [key, value] = wanted.edit;
    const old = wanted.values[key];
    const before = decode(bytes, document.encoding);
    const at = [...before.matchAll(new RegExp(`(?<=[= ])${old}(?=\\s)`, 'g'))].at(-1).index;
    expect(decode(editConfig(document, { [key]: value }), document.encoding)).toBe(
      before.slice(0, at) + value + before.slice(at + old.length),
    );
  });
});
