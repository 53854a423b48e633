import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parametersAt } from '../formats/attributes-context.ts';
import { editServices, readConfig, serviceTable } from '../index.ts';

const read = (bytes) => readConfig(Buffer.from(bytes), { format: 'attributes' });
const edited = (text, edits) => Buffer.from(editServices(read(text), edits)).toString();
const file = `DEFAULTS=BROKER\r\n  SERVER-DEFAULT=7\r\nDEFAULTS=SERVICE\r\n  CONV-NONACT=4M\r\n  CLASS=R, SERVER=A, SERVICE=C\r\n    MUOW=3  * three\r\n  CLASS=R, SERVER=B, SERVICE=C\r\n    SERVER-LIMIT=2\r\nDEFAULTS=TCP\r\n  PORT=1971`;

it('tells where each value comes from', () => {
  expect(serviceTable(read(file))[0].attributes).toMatchObject({
    'MAX-UOWS': { value: '3', source: 'own', line: 6 },
    'CONV-NONACT': { value: '4M', source: 'section', line: 4 },
    'SERVER-LIMIT': { value: '7', source: 'broker', line: 2, from: 'SERVER-DEFAULT' },
    'CONV-LIMIT': { value: 'UNLIM', source: 'built-in' },
  });
});

it('overrides a default for one service, and gets the same bytes back on undoing an addition', () => {
  expect(edited(file, [{ address: 'R/B/C', set: { 'CONV-NONACT': '1M' } }])).toBe(
    file.replace('LIMIT=2', 'LIMIT=2\r\n    CONV-NONACT=1M'),
  );
  expect(edited(file, [{ add: 'R/*/C', set: { DEFERRED: 'YES' } }, { remove: 'R/*/C' }])).toBe(file);
  expect(edited('DEFAULTS=BROKER\n', [{ add: 'A/B/C' }])).toBe(
    'DEFAULTS=BROKER\nDEFAULTS=SERVICE\nCLASS=A, SERVER=B, SERVICE=C\n',
  );
});

it.each([
  [{ add: 'R/A/C' }, /already defined on line 5/],
  [{ add: 'R/A/C,PSTORE=COLD' }, /An address is/],
  [{ remove: 'r/a/c' }, /does not define/],
  [{ address: 'R/A/C', set: { class: 'X' } }, /not an attribute/],
  [{ address: 'R/A/C', set: { STORE: 'OFF, CLASS=X' } }, /would not read back/],
])('refuses %j', (edit, cause) => expect(() => edited(file, [edit])).toThrow(cause));

it("never changes another service's values, however the file is laid out", () => {
  const tokens = file.replace('  * three', '').split(/,? *\r\n *|, /);
  const gaps = fc.array(fc.constantFrom(', ', '\n', ',\n  ', ' * note\n', '\n\n# note\n'), {
    minLength: tokens.length,
    maxLength: tokens.length,
  });
  const address = fc.constantFrom('R/A/C', 'R/B/C');
  const set = fc.dictionary(fc.constantFrom('MAX-UOWS', 'CONV-NONACT', 'SERVER-LIMIT'), fc.constantFrom('9', null));
  const edit = fc.oneof(
    fc.record({ address, set }),
    fc.record({ remove: address }),
    fc.record({ add: fc.constant('N/*/N'), set }),
  );
  fc.assert(
    fc.property(gaps, edit, (between, one) => {
      const text = tokens.map((token, index) => token + between[index]).join('');
      const target = one.address ?? one.remove ?? one.add;
      const others = (source) =>
        serviceTable(read(source))
          .filter((row) => row.address !== target)
          .map((row) => [row.address, Object.entries(row.attributes).map(([name, { value }]) => name + value)]);
      const after = edited(text, [one]);
      expect(others(after)).toEqual(others(text));
      expect(serviceTable(read(after)).some((row) => row.address === target)).toBe(!one.remove);
    }),
    { seed: 3, numRuns: 80 },
  );
});

it('offers the attributes of the section under the cursor', () => {
  const document = read(file);
  const at = (word) => parametersAt(document, document.text.indexOf(word) + 1);
  expect(at('MUOW')).toMatchObject({ section: 'SERVICE', address: 'R/A/C', current: { key: 'MAX-UOWS' } });
  expect(at('PORT').parameters.map(({ key }) => key)).toContain('HOST');
  expect(at('PORT').parameters.map(({ key }) => key)).not.toContain('CLASS');
});
