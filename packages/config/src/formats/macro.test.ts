import { encode } from '@exx/text';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkConfig, detectFormat, editConfig, maskedText, readConfig, replaceText, settingsOf } from '../index.ts';

const options = { seed: 1971, numRuns: 200 };
const indent = ' '.repeat(15);
const call = (...lines) =>
  lines.map((line, at) =>
    `${(at ? indent : 'MAIN  ERXMAIN  ') + line}`
      .padEnd(71)
      .concat(at < lines.length - 1 ? 'X' : '')
      .trimEnd(),
  );
const source = (...lines) => ['* Payroll', ...call(...lines), '         END', ''].join('\n');
const read = (text) => readConfig(Buffer.from(text), { format: 'macro' });
const edit = (text, changes) => Buffer.from(editConfig(read(text), changes)).toString();
const packed = (operands) => source(...operands.match(/.{1,56}/g));

it('reads the settings of a CICS server', () => {
  const text = source('BKRN=mvs:1971,    the broker', "SRVN='PAY',ENDW=NEVER,", 'MINW=4  tasks');
  expect(detectFormat('MEMBER', Buffer.from(text))).toBe('macro');
  expect(checkConfig(read(text))).toEqual([]);
  expect(settingsOf('RpcServerCics', read(text))).toMatchObject({
    brokerId: 'mvs:1971',
    address: 'RPC/PAY/CALLNAT',
    workers: { model: 'fixed', min: 4, max: 4 },
  });
});

it('changes only the value, keeping remark, mark and sequence number', () => {
  const word = fc.stringMatching(/^[A-Z0-9]{1,12}$/);
  const form = fc.tuple(fc.constantFrom('utf-8', 'ibm037', 'utf-16le'), fc.constantFrom('\n', '\r\n', ''));
  fc.assert(
    fc.property(word, word, form, (old, value, [encoding, end]) => {
      const file = (name) => {
        const lines = call('CLZN=RPC,', `${`SRVN=${name},`.padEnd(24)}the server`, 'MINW=2');
        return encode(lines.map((line, at) => `${line.padEnd(72)}0000${at}000${end}`).join(''), encoding);
      };
      expect(editConfig(readConfig(file(old), { format: 'macro' }), { srvn: value })).toEqual(file(value));
    }),
    options,
  );
});

it('mends commas and marks when operands come and go', () => {
  expect(edit(source('MINW=1,', 'MAXW=2'), { TOUT: '5' })).toBe(source('MINW=1,', 'MAXW=2,', 'TOUT=5'));
  expect(edit(source('MINW=1,', 'MAXW=2'), { MAXW: null })).toBe(source('MINW=1'));
  expect(edit(source('MINW=1,', 'TOUT=5,', 'MAXW=2'), { TOUT: null })).toBe(source('MINW=1,', 'MAXW=2'));
});

it('edits and masks operands wherever column 71 cuts them', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 120 }), fc.integer({ min: 1, max: 32 }), fc.boolean(), (a, b, pack) => {
      const [host, password] = ['h'.repeat(a), 'z'.repeat(b)];
      const text = pack
        ? packed(`BKRN=${host},PSWD=${password},MINW=2`)
        : source(`PSWD=${password},  secret`, 'MINW=2');
      const document = read(text);
      const changed = read(edit(text, { BKRN: 'k'.repeat(b * 3) }));
      expect(changed.values).toEqual({ BKRN: 'k'.repeat(b * 3), PSWD: password, MINW: '2' });
      expect(changed.syntaxProblems).toEqual([]);
      const shown = maskedText(document);
      expect(shown).not.toContain('z');
      expect(read(shown).syntaxProblems).toEqual([]);
      expect(Buffer.from(replaceText(document, `* new\n${shown}`)).toString()).toBe(`* new\n${text}`);
    }),
    options,
  );
});

it('masks a password inside a quoted, continued broker ID', () => {
  for (let length = 1; length < 60; length++) {
    const text = packed(`BKRN='ssl://${'h'.repeat(length)}?a=b&&key_passwd=zzzzzz&&c=d',MINW=2`);
    const shown = maskedText(read(text));
    expect(shown).not.toContain('z');
    expect(Buffer.from(replaceText(read(text), `* new\n${shown}`)).toString()).toBe(`* new\n${text}`);
  }
});

it.each([
  ['a missing comma', source('MINW=1', 'MAXW=2'), 'continuation'],
  ['a missing mark', source('MINW=1,', 'MAXW=2').replace(/ +X\n/, '\n'), 'continuation'],
  ['a wrong column', source('MINW=1,', ' MAXW=2'), 'continuation'],
  ['a no-break space', source('MINW=1').replace('MAIN ', 'MAIN\xa0'), 'syntax'],
  ['an inverted range', source('MINW=5,MAXW=2'), 'workers-inverted'],
  ['ENDW with impersonation', source('ENDW=NEVER,IMPS=AUTO'), 'endw-ignored'],
])('reports %s', (_, text, code) => {
  expect(detectFormat('MEMBER', Buffer.from(text))).toBe('macro');
  expect(checkConfig(read(text))).toMatchObject([{ line: 2, code }]);
});
