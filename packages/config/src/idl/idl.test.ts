import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { encode, encodings } from '@exx/text';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareIdl, generateDeclarations, idlNotation, readIdl, whyNotReliable } from '../index.ts';

const orders = readFileSync(new URL('../fixtures/orders.idl', import.meta.url), 'utf8');
const read = (text) => readIdl(encode(text, 'utf-8'));
const block = (kind, name, body) => `${kind} '${name}' Is Define Data Parameter\n${body}\nEnd-Define\n`;
const file = (body, rest = '') => `Library 'L' Is ${block('Program', 'P', body)}${rest}`;
const found = (text) => read(text).problems.map(({ line, column, code }) => `${line}:${column} ${code}`);
const programOf = (text) => read(text).libraries[0].programs[0];
const declared = (text) => generateDeclarations(programOf(text), { name: 'L' });
const outline = (list) =>
  list.flatMap((one) => [`${one.name} ${idlNotation(one)} ${one.direction}`, ...outline(one.members)]);
const seeded = { seed: 8, numRuns: 300 };

describe('reading', () => {
  it('writes structures out and hands directions down', () => {
    expect(read(orders)).toMatchObject({
      problems: [],
      libraries: [{ alias: 'Orders', programs: [{ alias: 'PlaceOrder' }] }],
    });
    expect(outline(programOf(orders).parameters)).toEqual([
      'ORDER-NO P7.2 IN',
      "SHIP-TO 'Address'/2 IN",
      'STREET A30 IN',
      'ZIP NU5 IN',
      'LINES /V10 INOUT',
      'ITEM AV20 INOUT',
      'SIZES I2/0:2,4 INOUT',
      'NOTE AV OUT',
      'Function_Result I4 OUT',
    ]);
  });

  it('takes keywords and slashes as names, in any case and layout', () => {
    const text = file('01 program(a1)in 1 in/out ( n7.2 / v , v ) out * remark\n1 PCB/* x\nims 2 End-Define (l)');
    expect(found(text)).toEqual([]);
    expect(outline(programOf(text).parameters)).toEqual([
      'program A1 IN',
      'in/out N7.2/V,V OUT',
      'PCB  INOUT',
      'End-Define L INOUT',
    ]);
  });

  it.each(encodings)('reads %s with any line ends, and as records', (encoding) => {
    const lines = orders.trimEnd().split('\n');
    const numbered = lines.map((line, at) => line.padEnd(72) + String(at * 100).padStart(8, '0'));
    const texts = [
      lines.join('\r\n'),
      lines.map((line) => line.padEnd(80)).join(''),
      numbered.join(''),
      numbered.join('\n'),
    ];
    if (encoding !== 'windows-1252') texts.push(lines.join('\x85'));
    for (const text of texts) {
      expect(readIdl(encode(text, encoding))).toMatchObject({ libraries: read(orders).libraries, problems: [] });
    }
  });

  it('asks for the code page when a name depends on it', () => {
    const bytes = encode(file('1 A$B (A1)'), 'ibm273').map((byte) => (byte === 0x5b ? 0x7c : byte));
    expect(readIdl(bytes).problems).toMatchObject([{ line: 2, code: 'ambiguous-encoding' }]);
    expect(readIdl(bytes, { encoding: 'ibm037' }).problems).toEqual([]);
  });

  it.each([
    ['1 A (X1)', '2:6 unknown-type'],
    ['1 A (A0)', '2:6 bad-length'],
    ['1 A (N90.10)', '2:6 bad-length'],
    ['1 A (K3)', '2:6 odd-length'],
    ['1 A (A1/5:4)', '2:9 bad-bounds'],
    ['1 A (A1/2:V)', '2:9 bad-bounds'],
    ['1 A (I2/V10,30)', '2:13 mixed-bounds'],
    ['1 A (I2/V10,V)', '2:13 mixed-bounds'],
    ['1 A (L/1,1,1,1)', '2:14 too-many-dimensions'],
    ['1 A (A1', '2:8 syntax'],
    ['1 A A1', '2:5 syntax'],
    ['1 A (L) In Aligned', '2:12 syntax'],
    ["1 A ('S)", '2:6 syntax'],
    ['1 9A (L)', '2:3 bad-name'],
    ['100 A (L)', '2:1 bad-level'],
    ['1 G\n3 A (L)\n3 B (L)', '3:1 bad-level'],
    ['1 A (L)\n2 B (L)', '3:1 bad-level'],
    ['1 G', '2:3 empty-group'],
    ['', '3:1 no-parameters'],
    ['1 A (L)\n1 a (L)', '3:3 duplicate-parameter'],
    ["1 A ('S')", '2:3 unknown-structure'],
    ['1 G In\n2 A (L) Out', '3:9 ignored-direction'],
    ['1 A (L) /* x */ In', '2:14 text-after-comment'],
  ])('reports %j once', (body, problem) => expect(found(file(body))).toEqual([problem]));

  it('goes on after an error', () => {
    const rest = `Program 'p' Define Data Parameter\n1 C (F5)\n${block('Struct', 'S', "1 D ('s')")}`;
    expect(found(file('1 A (Z)\n1 B (A1', rest))).toEqual([
      '2:6 unknown-type',
      '3:8 syntax',
      '5:1 duplicate-program',
      '5:13 syntax',
      '6:6 bad-length',
      '6:9 syntax',
      '8:3 recursive-structure',
    ]);
    expect(found('')).toEqual(['1:1 no-library']);
  });

  const chain = (count, body) =>
    file(
      "1 A ('S0')",
      Array.from({ length: count }, (_, at) =>
        block('Struct', `S${at}`, at < count - 1 ? body(`('S${at + 1}')`) : '1 A (L)'),
      ).join(''),
    );
  it.each([
    ['100000 parameters', () => chain(40, (next) => `1 A ${next} 1 B ${next}`)],
    ['99 levels', () => chain(15_000, (next) => `1 A ${next}`)],
    ['200 errors', () => file('1 A (Z)\n'.repeat(5000))],
  ])('stops at %s', (limit, text) => {
    const { libraries, problems } = read(text());
    expect(libraries).toEqual([]);
    expect(problems.find(({ code }) => code === 'too-large').message).toContain(limit);
  });

  it('survives damage, and points inside the file', () => {
    const piece = fc.constantFrom(
      '',
      "'",
      '(',
      ')',
      '/',
      ':',
      ',',
      '\n',
      ' 2 ',
      'V',
      '*',
      ' Program ',
      ' End-Define ',
      'é',
    );
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(orders.length), fc.nat(12), piece), { maxLength: 6 }), (edits) => {
        const text = edits.reduce((all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut), orders);
        const result = read(text);
        for (const { line, column } of result.problems)
          expect(column).toBeLessThanOrEqual(text.split('\n')[line - 1].length + 1);
        for (const library of result.libraries)
          for (const program of library.programs) generateDeclarations(program, library);
        expect(JSON.parse(JSON.stringify(result))).toEqual(result);
        compareIdl(read(orders), result);
      }),
      { ...seeded, numRuns: 400 },
    );
  });
});

const types = 'A1 AV AV9 B2 BV BV3 K4 KV KV6 U5 UV UV7 N7.2 NU3 P0.4 PU9 I1 I2 I4 F4 F8 D T L'.split(' ');
const formats = types.flatMap((type) => ['', '/3', '/0:4,2', '/V', '/V2,V3,V4'].map((bounds) => type + bounds));
const bodyOf = (list) => list.map((format, at) => `1 P${at} (${format})`).join('\n');

describe('declarations', () => {
  it.each([
    [
      'c',
      [
        'signed long PLACE(',
        'double ORDER_NO,',
        'struct PLACE_SHIP_TO SHIP_TO[2],',
        'char STREET[31];',
        'signed short SIZES[3][4];',
        'ERX_HVDATA *NOTE /*',
      ],
    ],
    [
      'cobol',
      [
        '02 ORDER-NO PIC S9(7)V9(2) PACKED-DECIMAL SYNCHRONIZED.',
        '02 SHIP-TO OCCURS 2. 03 STREET PIC X(30). 03 ZIP PIC 9(5).',
        '03 FILLER OCCURS 3. 04 SIZES PIC S9(4) BINARY OCCURS 4.',
        'NOTE (AV) is not supported',
      ],
    ],
    [
      'pli',
      [
        'DCL ORDER_NO DEC FIXED(9,2) ALIGNED;',
        "DCL 1 SHIP_TO (2), 2 STREET CHAR(30), 2 ZIP PIC '(5)9';",
        'DCL 1 LINES (*),',
        '2 ITEM CHAR(20) VAR,',
        'NOTE (AV) is not supported',
      ],
    ],
  ])('maps to %s', (language, parts) => {
    for (const part of parts) expect(declared(orders)[language].replace(/\s+/g, ' ')).toContain(part);
  });

  it.runIf(spawnSync('cc', ['--version']).status === 0)('writes C that compiles', () => {
    const awkward = `${bodyOf(formats)}\n1 long (I4)\n1 A-B (L)\n1 A_B (L)\n1 G (/V)\n2 G\n3 int ('*/')`;
    const vendor =
      '#include <stddef.h>\ntypedef void *ERX_HVDATA, *ERX_HARRAY;\n#define ERX_GET_PACKED_LEN(n) (n / 2 + 1)\n';
    const input = vendor + declared(orders).c + declared(file(awkward, block('Struct', '*/', '1 X (D)'))).c;
    expect(
      spawnSync('cc', ['-fsyntax-only', '-Wall', '-pedantic', '-xc', '-'], { input, encoding: 'utf8' }),
    ).toMatchObject({ status: 0, stderr: '' });
  });

  it('allows reliable RPC only if nothing comes back', () => {
    expect(whyNotReliable(programOf(file('1 G In\n2 A (L) Out')))).toBeNull();
    expect(whyNotReliable(programOf(file('1 A (L) In\n1 B (L)')))).toContain('B is INOUT');
  });
});

describe('comparing', () => {
  const changes = (before, after) =>
    compareIdl(read(before), read(after)).map(
      ({ parameter, program, kind, breaking }) => `${parameter ?? program} ${kind}${breaking ? '!' : ''}`,
    );

  it.each([
    ['(A30)', '(A31)', ['SHIP-TO.STREET changed!']],
    ['ZIP', 'CODE', ['SHIP-TO.CODE renamed']],
    ['0:2,4', '3,4', ['LINES.SIZES changed']],
    ['V10', '10', ['LINES changed!']],
    ['Aligned', '', ['ORDER-NO changed!']],
    ['/2) In', '/2) Out', ['SHIP-TO changed!']],
    ['PlaceOrder', 'Order', ['PLACE changed']],
    ["'PLACE' : 'PlaceOrder'", "'NEW' : 'PLACE'", ['NEW renamed!', 'NEW changed']],
    ["'PLACE' : 'PlaceOrder'", "'NEW'", ['PLACE removed!', 'NEW added']],
    ['1 NOTE', '1 MORE (L) 1 NOTE', ['MORE added!']],
    ['1 NOTE', '* NOTE', ['NOTE removed!']],
    ['In Out', '', []],
    ['Address', 'Place', ['SHIP-TO changed']],
  ])('%s to %s', (from, to, expected) => expect(changes(orders, orders.replaceAll(from, to))).toEqual(expected));

  it('sees that two parameters of one type changed places', () => {
    expect(changes(file('1 A (L) 1 B (L)'), file('1 B (L) 1 A (L)'))).toEqual(['B moved!', 'A moved!']);
  });

  it('reads formats as written, and calls exactly the different ones breaking', () => {
    const list = fc.array(fc.constantFrom(...formats), { minLength: 1, maxLength: 4 });
    fc.assert(
      fc.property(list, fc.nat(4), fc.constantFrom(...formats), (before, at, format) => {
        const after = before.toSpliced(at, 1, format);
        expect(programOf(file(bodyOf(before))).parameters.map(idlNotation)).toEqual(before);
        expect(changes(file(bodyOf(before)), file(bodyOf(before)))).toEqual([]);
        expect(changes(file(bodyOf(before)), file(bodyOf(after))).some((one) => one.endsWith('!'))).toBe(
          before[at] !== format,
        );
      }),
      seeded,
    );
  });
});
