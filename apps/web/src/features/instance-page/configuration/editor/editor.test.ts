import { brokerAttributes, checkConfig, kinds, parameterOf } from '@exx/config';
import { describe, expect, it } from 'vitest';
import { parameterFacts, settingAt } from './catalogue.ts';
import { parseDocument, parseText } from './parsed-text.ts';
import { problemSpan } from './problem-span.ts';
import { suggest } from './suggestions.ts';
import { tokensIn } from './tokens.ts';

const { RpcServerImsConnect: ims, RpcServerC: c, RpcServerCics: cics, Broker: broker } = kinds;
const call = `${'         ERXMAIN MINW=2,  tasks'.padEnd(71)}X\n${' '.repeat(15)}`;

const tokens = (kind, text, start = 0) =>
  tokensIn(parseText(kind, text), { start, end: text.length }, text.slice(0, start).split('\n').length).map(
    (token) => `${token.type} ${text.slice(token.start, token.end)}`,
  );

describe('highlighting', () => {
  it('follows a continued value, in which # begins no remark, also from the middle', () => {
    const text = '# note\nims.host=a\\\n #b\nims.hots=x\nentirex.server.password=********';
    const rest = ['value a\\\n #b', 'unknown ims.hots', 'value x', 'key entirex.server.password', 'secret ********'];
    expect(tokens(ims, text)).toEqual(['remark # note', 'key ims.host', ...rest]);
    expect(tokens(ims, text, text.indexOf(' #b'))).toEqual(['key ims.host', ...rest]);
  });

  it('knows unmarked remarks, and does not pass a faulty line off as one', () => {
    expect(tokens(c, 'BrokerID=h:1971  the broker\nnonsense\n* end')).toEqual([
      'key BrokerID',
      'value h:1971',
      'remark the broker',
      'remark * end',
    ]);
  });

  it('tells a wildcard from a remark, and a key from one of another section', () => {
    expect(tokens(broker, 'DEFAULTS=SERVICE\nCLASS=*,SERVER=A,SERVICE=* * all\nCONV-LIMIT=5, PORT=1')).toEqual([
      'section DEFAULTS=SERVICE',
      'definition CLASS=*,SERVER=A,SERVICE=*',
      'remark * all',
      'key CONV-LIMIT',
      'value 5',
      'unknown PORT',
      'value 1',
    ]);
  });

  it('reads a macro call', () => {
    expect(tokens(cics, `${call}MAXW=3`)).toEqual([
      'section ERXMAIN',
      'key MINW',
      'value 2',
      expect.stringMatching(/^remark tasks/),
      'key MAXW',
      'value 3',
    ]);
  });

  it('leaves a text plain that the parser refuses', () => {
    expect(tokens(c, 'brokerid=a\n'.repeat(500_000))).toEqual([]);
  });
});

describe('completion', () => {
  const offered = (kind, marked) => {
    const [text, at] = [marked.replace('|', ''), marked.indexOf('|')];
    const found = suggest(kind, text, at);
    return found?.options.map(({ insert }) => `${text.slice(found.from, at)}>${insert}`) ?? [];
  };

  it.each([
    [ims, 'a=b\nims.h|', 'ims.h>ims.host='],
    [ims, 'ims.h| = x', 'ims.h>ims.host'],
    [c, '  bro|', 'bro>brokerid='],
    [cics, `${call}MA|`, 'MA>MAXW='],
    [cics, `${call}ENDW=|`, '>NEVER'],
    [broker, 'DEF|', 'DEF>DEFAULTS='],
    [broker, 'DEFAULTS=T|', 'T>TCP'],
    [broker, 'DEFAULTS=BROKER\nAUTOLOGON = |', '>NO'],
    [broker, 'DEFAULTS=TCP\nPO|\nDEFAULTS=SERVICE', 'PO>PORT='],
    [broker, 'DEFAULTS=SERVICE\nCLASS=A,SERVER=B,SERVICE=C, SERVER-LIMIT=U|', 'U>UNLIM'],
    [broker, 'DEFAULTS=SERVICE\nCLASS=A, SER|', 'SER>SERVER='],
  ])('offers what fits, case %#', (kind, text, option) => {
    expect(offered(kind, text)).toContain(option);
  });

  it('offers only the keys of the section', () => {
    expect(offered(broker, 'DEFAULTS=TCP\n|')).not.toContain('>CONV-LIMIT=');
  });

  it.each([
    [ims, '# ims.|'],
    [ims, 'ims.host=a\\\nims.|'],
    [ims, 'ims.|host=a'],
    [c, 'brokerid=a  bro|'],
    [broker, 'DEFAULTS=TCP\nPORT=1 * PO|'],
  ])('is silent in remarks, free values and the middle of a word, case %#', (kind, text) => {
    expect(offered(kind, text)).toEqual([]);
  });
});

it('explains a key under its alias, with range and default', () => {
  const { parameter } = settingAt(parseText(broker, 'DEFAULTS=BROKER\nmuow=5'), 18);
  expect(parameter).toBe(brokerAttributes.BROKER.find(({ key }) => key === 'MAX-UOWS'));
  expect(parameterFacts(parameter)).toContainEqual(['Default', '0']);
  expect(parameterFacts(parameterOf(ims, 'ims.port'))).toContainEqual(['Value', 'whole number from 1 to 65535']);
});

it('underlines the faulty value among several on a line', () => {
  const text = 'DEFAULTS=TCP\nHOST=a, PORT=99999 * x';
  const problem = checkConfig(parseDocument('attributes', text)).find(({ code }) => code === 'bad-value');
  const { start, end } = problemSpan(parseText(broker, text), problem, { start: 13, end: text.length });
  expect(text.slice(start, end)).toBe('99999');
});
