import { encode, encodings } from '@exx/text';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ConfigError, checkConfig, configFormats, editConfig, maskedText, readConfig, replaceText } from '../index.ts';

const options = { seed: 1971, numRuns: 600 };
const pieces = [
  'a',
  'ü',
  'class',
  'CLASS=',
  'password',
  'key_passwd=',
  'DEFAULTS=TCP\n',
  '\n ERXMAIN ',
  'PSWD=',
  `X\n${' '.repeat(15)}`,
  '\\u0041',
  ' '.repeat(39),
  '00000100',
  ...'=: \t\\\n\r\x85*#!,()"&',
];
const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: 'max' }).map((parts) => parts.join(''));
const format = fc.constantFrom(...configFormats);
const encoding = fc.constantFrom(...encodings.filter((name) => name !== 'windows-1252'));

it('prints any text back byte for byte, and checks it without failing', () => {
  fc.assert(
    fc.property(soup, format, encoding, (text, format, encoding) => {
      const bytes = encode(text, encoding);
      const document = readConfig(bytes, { format, encoding });
      expect(editConfig(document, {})).toEqual(bytes);
      expect(replaceText(document, maskedText(document))).toEqual(bytes);
      for (const { line } of checkConfig(document)) expect(line).toBeLessThanOrEqual(document.layout.lines.length);
    }),
    options,
  );
});

it('puts every secret back when a line is added to any masked text', () => {
  fc.assert(
    fc.property(soup, format, (text, format) => {
      // A mask that hides half a pair of quotes or parentheses changes how the rest reads, and is refused.
      fc.pre(format === 'properties' || !/["()]/.test(text));
      const document = readConfig(encode(`#\n${text.replaceAll('\x85', '\n')}`, 'utf-8'), { format });
      const saved = replaceText(document, `# new\n${maskedText(document)}`);
      expect(readConfig(saved, { format }).text).toBe(`# new\n${document.text}`);
    }),
    options,
  );
});

it('either stores any value exactly, beside unchanged ones, or refuses it', () => {
  const files = {
    properties: ['a=1\nb=2\nc=3', 'b'],
    cfg: ['a=1\nb=2   remark\nc=3', 'b'],
    attributes: ['DEFAULTS=TCP\nA=1, B=2, C=3', 'TCP.B'],
    macro: [`${' ERXMAIN A=1,B=2,'.padEnd(71)}X\n${' '.repeat(15)}C=3`, 'B'],
  };
  fc.assert(
    fc.property(fc.oneof(soup, fc.string(), fc.string({ unit: 'grapheme' })), format, (value, format) => {
      const [text, key] = files[format];
      const document = readConfig(encode(text, 'utf-8'), { format });
      try {
        expect(readConfig(editConfig(document, { [key]: value }), { format }).values).toEqual({
          ...document.values,
          [key]: value,
        });
      } catch (error) {
        if (!(error instanceof ConfigError) || /^\w+$/.test(value)) throw error;
      }
    }),
    options,
  );
});

it('changes only the value in every encoding and layout', () => {
  const word = fc.stringMatching(/^[A-Za-z0-9]{1,12}$/);
  const layouts = [(line) => line, (line) => line.padEnd(80), (line, at) => `${line.padEnd(72)}0000${at}000`];
  const form = fc.tuple(fc.constantFrom(...layouts), fc.constantFrom('\n', '\r\n', '\x85', ''), fc.boolean());
  fc.assert(
    fc.property(word, word, encoding, form, (old, value, encoding, [layout, end, finalEnd]) => {
      fc.pre(end !== '' || layout !== layouts[0]);
      const file = (name) => {
        const lines = ['* heading', `${`SERVE=${name}`.padEnd(30)}the server`, 'CLASS=RPC'];
        return encode(lines.map(layout).join(end) + (finalEnd ? end : ''), encoding);
      };
      expect(editConfig(readConfig(file(old), { format: 'cfg' }), { servername: value })).toEqual(file(value));
    }),
    options,
  );
});
