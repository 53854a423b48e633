import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { bytes } from '../fixtures/bytes.ts';
import {
  decode,
  decodeControlBlock,
  encode,
  encodeControlBlock,
  fieldsOf,
  objectFields,
  structures,
} from '../index.ts';
import { decodeAll, writeAll } from './codec.ts';

const everyVersion = Object.entries(structures).flatMap(([name, { sizes }]) =>
  Object.keys(sizes).map((v) => [name, Number(v)]),
);

test('the fields of every structure fill each version without gap or overlap', () => {
  for (const [name, version] of everyVersion) {
    let end = 0;
    for (const [offset, field, format] of structures[name].fields.filter((row) => row[3] <= version)) {
      expect(offset, `${name} ${field}`).toBe(end);
      end += Number(format.slice(1));
    }
    // This one ends in a pad byte that became a field in the next version.
    const padding = name === 'INFO_SV' && version === 2 ? 1 : 0;
    expect(end + padding, `${name} ${version}`).toBe(structures[name].sizes[version]);
  }
});

describe('records written out byte by byte', () => {
  test('a server', () => {
    const record = bytes(1040, {
      0: 'PAYROLL ',
      32: [0xc1, 0, 0x40],
      124: [5, 0],
      128: 'NEW',
      144: 'RPC',
      176: 'PAYROLL',
      208: 'CALLNAT',
      272: [0xff, 0xff, 0xff, 0xff],
      296: 'zos1\0junk',
      553: [1],
      588: 'Köln',
      960: [0x39, 0x30, 0, 0],
      1032: 'yes',
    });
    expect(decode('INFO_CS', 10, record)).toMatchObject({
      'USER-ID': 'PAYROLL',
      'P-USER-ID': `c10040${'00'.repeat(25)}`,
      STATUS: 5,
      'WAIT-CONV-TYPE': 'NEW',
      'WAIT-SERVER-CLASS': 'RPC',
      'WAIT-SERVER-NAME': 'PAYROLL',
      'WAIT-SERVICE': 'CALLNAT',
      'SUM-CONV': 4294967295,
      'HOST-NAME': 'zos1',
      'ATTACH-MGR': 1,
      'APPLICATION-NAME': 'Köln',
      SEQNO: 12345,
      RPC: 'yes',
    });
    expect(decode('INFO_CS', 4, record)).not.toHaveProperty('SEQNO');
    expect(decode('INFO_CS', 10, record)).not.toHaveProperty('UNUSED1');
  });

  test('a broker, behind the bytes that the manual leaves out', () => {
    const record = bytes(2280, {
      132: 'Linux',
      174: [12],
      176: [9, 9, 9, 9],
      216: [3],
      224: '10.7.0.00',
      240: '2027-03-31',
      280: [7],
      1960: 'ETB001',
      2260: [9, 0, 0, 1],
      2276: [42],
    });
    expect(decode('INFO_BKR', 10, record)).toMatchObject({
      CPLATNAME: 'Linux',
      'HIGHEST-CIS-VERSION': 12,
      'ATTACH-MGRS-ACT': 3,
      'PRODUCT-VERSION': '10.7.0.00',
      'LICENSE-EXPIRATION-DATE': '2027-03-31',
      'NUM-FREE-TCBEXT': 7,
      'BROKER-ID': 'ETB001',
      'CTRANSPORT-NET': 0,
      'CTRANSPORT-TCP': 1,
      'CPU-USED-PERCENTAGE': 42,
    });
  });

  test('a service, in both directions', () => {
    const values = {
      'SERVER-CLASS': 'RPC',
      'SERVER-NAME': 'PAYROLL',
      SERVICE: 'CALLNAT',
      'SERVER-ACT': 4,
      'NUM-SERV-OCC': 258,
      'NUM-PEND': 17,
      'REQ-SUM': 65536,
      'POSTPONE-DELAY': 60,
    };
    const record = bytes(492, {
      0: 'RPC',
      32: 'PAYROLL',
      64: 'CALLNAT',
      108: [4],
      140: [2, 1],
      144: [17],
      152: [0, 0, 1],
      488: [60],
    });
    expect(encode('INFO_SV', 10, values)).toEqual(record);
    expect(decode('INFO_SV', 10, record)).toMatchObject(values);
  });

  test('eight-byte counters stay exact', () => {
    const record = bytes(192, { 96: [0, 0, 0, 0, 1], 104: [1, 0, 0, 0, 0, 0, 0x20] });
    expect(decode('INFO_UOW_STATISTICS', 10, record)).toMatchObject({
      'CURRENT-NUMBER-OF-UOWS': 4294967296,
      'CURRENT-NUMBER-OF-UOW-MESSAGES': '9007199254740993',
    });
  });

  test('long values follow the control block in order', () => {
    const id = `ssl://${'h'.repeat(30)}:1958`;
    const password = 'p'.repeat(300);
    const block = encodeControlBlock(12, { FUNCTION: 9, 'BROKER-ID': id, 'USER-ID': 'OPS', PASSWORD: password });
    expect(block).toEqual(
      bytes(1365, { 0: [1, 12, 9], 164: 'OPS', 876: [41], 1016: [44, 1], 1024: id, 1065: password }),
    );
    expect(decodeControlBlock(block)).toMatchObject({ 'BROKER-ID': id, PASSWORD: password });
    expect(encodeControlBlock(10, { 'BROKER-ID': id }).toString('latin1', 880, 921)).toBe(id);
    expect(() => decodeControlBlock(block.subarray(0, 1100))).toThrow('LONG-PASSWORD-LENGTH');
  });
});

test.each([
  [{ 'USER-ID': 'x'.repeat(33) }, 'at most 32'],
  [{ 'USER-ID': 'Łukasz' }, 'Latin-1'],
  [{ 'USER-ID': 'A\0B' }, 'NUL'],
  [{ UOWSTATUS: 256 }, 'from 0 to 255'],
  [{ UOWSTATUS: -1 }, 'whole number'],
  [{ UOWSTATUS: 1.5 }, 'whole number'],
  [{ UOWSTATUS: '' }, 'whole number'],
  [{ 'P-USER-ID': 'c1' }, '56 hexadecimal'],
  [{ 'P-USER-ID': 'zz'.repeat(28) }, '56 hexadecimal'],
  [{ TOPIC: 'a' }, 'no field TOPIC'],
  [{ 'CONVERSATION-TYPE': 1 }, 'needs interface version 5'],
])('refuses %j', (values, message) => {
  expect(() => encode('INFO_REQUEST', 4, values)).toThrow(message);
});

test('a password that cannot be sent is refused without being quoted', () => {
  expect(() => encodeControlBlock(11, { PASSWORD: 's'.repeat(33) })).toThrow(
    /^A PASSWORD of more than 32 characters needs ACI version 12/,
  );
  expect(() => encodeControlBlock(12, { PASSWORD: 's'.repeat(65_536) })).toThrow(
    /^PASSWORD holds at most 65535 characters, not 65536$/,
  );
  expect(() => encodeControlBlock(12, { PASSWORD: 'secret€' })).toThrow(/^PASSWORD holds only Latin-1 characters$/);
});

test('an object type names its fields at a version', () => {
  expect(objectFields('WORKER').map(({ name }) => name)).toEqual(['WORKER-ID', 'WORKER-STAT', 'CALL-SUM', 'IDLE-SUM']);
  expect(objectFields('SERVICE', 1).at(-1).name).toBe('REQ-SUM');
  expect(objectFields('TRANSPORT')).toEqual([]);
});

const letter = fc.integer({ min: 33, max: 255 }).map((code) => String.fromCharCode(code));
function valuesFor({ format, length }) {
  if (format[0] === 'A') return fc.string({ unit: letter, maxLength: length, size: 'max' });
  if (format[0] === 'B')
    return fc.uint8Array({ minLength: length, maxLength: length }).map((b) => Buffer.from(b).toString('hex'));
  return fc.bigInt(0n, 256n ** BigInt(length) - 1n).map((n) => (n > Number.MAX_SAFE_INTEGER ? String(n) : Number(n)));
}

test('any record survives encoding and JSON, with either padding', () => {
  for (const [name, version] of everyVersion) {
    const records = fc.record(
      Object.fromEntries(fieldsOf(name, version).map((field) => [field.name, valuesFor(field)])),
    );
    const property = fc.property(records, fc.constantFrom('nul', 'blank'), (record, padding) => {
      expect(JSON.parse(JSON.stringify(decode(name, version, encode(name, version, record, { padding }))))).toEqual(
        record,
      );
    });
    fc.assert(property, { seed: version, numRuns: 4 });
  }
});

test('a buffer that is too short is never decoded', () => {
  for (const [name, version] of everyVersion) {
    expect(() => decode(name, version, Buffer.alloc(structures[name].sizes[version]), 1)).toThrow('but only');
  }
});

test('records of a list are written and read as each would be alone, however like its neighbour it is', () => {
  const text = fc.constantFrom(undefined, '', 'A', 'AB', 'AC', 'BB', 'A B');
  const record = fc.record({
    'USER-ID': text,
    'HOST-NAME': text,
    'P-USER-ID': fc.constantFrom(undefined, '00'.repeat(28), 'c1'.repeat(28)),
    SEQNO: fc.constantFrom(undefined, 0, 1, 2 ** 32 - 1),
  });
  const property = fc.property(fc.array(record), fc.integer({ min: 1, max: 12 }), (records, version) => {
    const alone = records.map((each) => encode('INFO_CS', version, each, { padding: 'blank', dropNewer: true }));
    const size = structures.INFO_CS.sizes[version];
    const list = Buffer.alloc(size * records.length);
    writeAll('INFO_CS', version, list, size, records);
    expect(list.equals(Buffer.concat(alone))).toBe(true);
    const starts = records.map((_, index) => index * size);
    expect(decodeAll('INFO_CS', version, list, starts)).toEqual(alone.map((one) => decode('INFO_CS', version, one)));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
