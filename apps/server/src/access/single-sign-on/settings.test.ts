import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../testing/test-console.ts';
import { claimAt, groupsIn } from './claims.ts';
import { readSettings } from './settings.ts';

const good = {
  issuer: 'https://id.invalid/realms/ops',
  clientId: 'exxc',
  clientSecret: 'hunter2',
  mappings: [{ group: 'Büro', role: 'viewer' }],
};
const json = JSON.stringify(good, null, 2);

function read(content) {
  const file = join(temporaryFolder(), 'oidc.json');
  writeFileSync(file, content);
  return readSettings(file);
}

test.each(
  Object.entries({
    'UTF-8': json,
    'UTF-8 with a BOM and CRLF': `\ufeff${json.replaceAll('\n', '\r\n')}`,
    'UTF-16LE': Buffer.from(`\ufeff${json}`, 'utf16le'),
    'UTF-16BE without a BOM': Buffer.from(json, 'utf16le').swap16(),
    'Latin-1': Buffer.from(json, 'latin1'),
  }),
)('settings read the same in %s', (_name, content) => expect(read(content)).toMatchObject(good));

test.each([
  [{ issuer: 'http://id.invalid' }, 'issuer: Use an https address'],
  [{ issuer: 'http://127.0.0.1.invalid' }, 'issuer: Use an https address'],
  [{ issuer: 'https://id.invalid/.well-known/openid-configuration' }, 'issuer: Give the issuer alone'],
  [{ clientId: undefined }, 'clientId: This is required'],
  [{ mappings: [] }, 'mappings: Map at least one'],
  [{ mappings: [{ group: 'a', role: 'root' }] }, 'mappings[0].role'],
  [{ mappings: [{ group: 'a', role: 'viewer', instalation: 'test' }] }, 'mappings[0]: Unrecognized key: "instalation"'],
])('%j is refused by its field', (change, message) => {
  expect(() => read(JSON.stringify({ ...good, ...change }))).toThrow(message);
});

test('broken JSON is reported without quoting the secret', () => {
  expect(() => read(json.replace('"hunter2",', '"hunter2"'))).toThrow('not valid JSON at line 5');
  expect(() => read(json.replace('"hunter2"', 'hunter2'))).toThrow(/^(?!.*hunter2).*not valid JSON/s);
});

test.each([
  [{ realm_access: { roles: ['a', 'b'] } }, 'realm_access.roles', ['a', 'b']],
  [{ 'https://id.invalid/app': { groups: 'Ops Team' } }, 'https://id.invalid/app.groups', ['Ops Team']],
  [{ roles: { a: {}, b: {} } }, 'roles', ['a', 'b']],
  [{ groups: [7, null, ['a']] }, 'groups', ['7']],
  [{}, 'constructor.name', []],
])('groups are found in %j at %s', (claims, path, groups) => expect(groupsIn(claimAt(claims, path))).toEqual(groups));
