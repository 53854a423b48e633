import { expect, it } from 'vitest';
import { brokerAttributes, checkConfig, readConfig } from '../index.ts';
import { unmetRequirement } from '../parameters/value-rules.ts';

const problems = (text) =>
  checkConfig(readConfig(Buffer.from(`DEFAULTS=BROKER, BROKER-ID=A\n${text}`), { format: 'attributes' }));
const service = 'DEFAULTS=SERVICE\nCLASS=A, SERVER=B, SERVICE=C';
const variable = (name) => `$\{${name}}`;

it.each([
  ['AUTOLOGON=true', ['2 error bad-value']],
  ['TRANSPORT=TCP-UDP\nMAX-MEMORY=2X', ['2 error bad-value', '3 error bad-value']],
  ['transport=net-tcp\nDEFAULTS=NET\nNODE="12"\nDEFAULTS=CODEPAGE\nUTF8=utf-8', []],
  ['MAX-UOWS=1\nNUM-UOW=2', ['3 error duplicate']],
  [
    `NUM-CLIENT=${variable('N')}\nNUM-WQE=$M\nNUM-SERVER=${variable('A-B')}`,
    ['2 info variable', '3 info variable', '4 error bad-variable'],
  ],
  [`NUM-SERVER=AUTO\n${service}`, ['4 warning auto-without-limit']],
  [`NUM-CONV=AUTO\nCONV-DEFAULT=UNLIM\n${service}`, ['3 error auto-with-unlim']],
  ['NUM-SUBSCRIBER=AUTO\nDEFAULTS=TOPIC\nTOPIC=*', ['4 error auto-with-wildcard']],
  ['DYNAMIC-MEMORY-MANAGEMENT=NO', ['2 warning missing-key']],
  ['DYNAMIC-MEMORY-MANAGEMENT=YES', []],
  ['PSTORE=cold\nPSTORE-TYPE=ADABAS', ['2 warning pstore-cold', '3 warning missing-key']],
  [`${service}\nCONVERSION=SAGTRPC\nTRANSLATION=SAGTCHA`, ['5 warning translation-ignored']],
  [`${service}\nDEFERRED=YES\nSTORE=BROKER`, ['4 warning uows-refused', '5 warning store-without-pstore']],
  [`MAX-UOWS=5\n${service}\nMUOW=6`, ['5 warning uows-above-broker']],
  [
    'DEFAULTS=SERVICE\nCLASS=A,SERVER=*,SERVICE=*\nCLASS=A,SERVER=B,SERVICE=*\nCLASS=*,SERVER=*,SERVICE=*',
    ['4 warning shadowed-wildcard'],
  ],
  ['TRANSPORT=TCP-SSL\nDEFAULTS=SSL\nPORT=1971, KEY-STORE=a, TRUST-STORE=b', ['4 error port-clash']],
  ['DEFAULTS=SSL\nKEY-PASSWD=ab#cd', ['3 warning value-cut']],
  [
    'PSTORE=HOT, PSTORE-TYPE=DIV\nDEFAULTS=DIV\nSTORE=ORDERS, DDNAME=PSDD, DATASPACE-NAME=PSDS\nDATASPACE-PAGES=524284, TRACE-LEVEL=0',
    [],
  ],
  ['PSTORE=HOT, PSTORE-TYPE=DIV\nDEFAULTS=DIV\nDIV="DEFINE STORE ORDERS DDNAME PSDD"', ['4 info retired']],
  ['PSTORE=HOT, PSTORE-TYPE=DIV\nDEFAULTS=DIV\nSTORE=ORDERS', ['2 warning missing-key']],
  ['DEFAULTS=SECURITY\nSECURITY-SYSTEM=LDAP\nLDAP-AUTHORIZATION-RULE=pay\nLDAP-AUTHORIZATION-RULE=bill', []],
  [
    'DEFAULTS=AUTHORIZATION-RULES\nRULE-NAME=pay\nCLASS=A, SERVER=B, SERVICE=C\nCLIENT-USER-ID=x\nCLIENT-USER-ID=y\nRULE-NAME=bill',
    [],
  ],
])('%j', (text, wanted) => {
  const found = problems(text);
  expect(found.map(({ line, severity, code }) => `${line} ${severity} ${code}`)).toEqual(wanted);
  expect(found.every(({ remedy }) => remedy)).toBe(true);
});

it.each([
  ['NUM-SEVRER=1', 'Did you mean NUM-SERVER?'],
  ['SERVER-LIMIT=1', 'It belongs under DEFAULTS=SERVICE.'],
  ['DEFAULTS=SERVICES', 'Did you mean SERVICE?'],
])('only warns of %s, and says what was meant', (text, remedy) => {
  expect(problems(text)).toMatchObject([{ severity: 'warning', remedy }]);
});

it.each([
  'AUTOSTART=ON',
  'ACCOUNTING-VERSION=6',
  'PSTORE-VERSION=10',
  'DEFAULTS=SECURITY\nSECURITY-SYSTEM=SAF',
  'DEFAULTS=DIV\nDATASPACE-NAME=NINECHARS',
  `${service}\nPOSTPONE-DELAY=0`,
])('only warns of %j, whose rule is unconfirmed', (text) => {
  expect(problems(text)).toMatchObject([{ severity: 'warning', code: 'bad-value' }]);
});

it.each([
  ['TCPPORT=2000', 'PORT under DEFAULTS=TCP'],
  ['SSL-RESTART=NO', 'RESTART under DEFAULTS=SSL'],
  ['DEFAULTS=SECURITY\nAUTHENTICATION-TYPE=OS', 'SECURITY-SYSTEM'],
  ['DEFAULTS=SECURITY\nAUTHORIZATIONRULE=pay', 'AUTHORIZATION-RULES'],
])('names what replaced %j in release 9.12', (text, successor) => {
  expect(problems(text)).toMatchObject([
    { severity: 'info', code: 'retired', remedy: expect.stringMatching(`${successor}.* 9\\.12`) },
  ]);
});

it('does not repeat a password that looks like a variable', () => {
  expect(JSON.stringify(problems('DEFAULTS=SSL\nKEY-PASSWD=a$hunter2'))).not.toContain('hunter2');
});

it.each(Object.entries(brokerAttributes))('%s has distinct names and valid defaults', (_, attributes) => {
  const names = attributes.flatMap(({ key, aliases = [] }) => [key, ...aliases]);
  expect(new Set(names).size).toBe(names.length);
  expect(attributes.filter((one) => one.default && unmetRequirement(one, one.default))).toEqual([]);
});
