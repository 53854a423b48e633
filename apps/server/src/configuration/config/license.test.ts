import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';
import { readLicense } from './license-content.ts';

const xml = (expiry = '2999/12/31', encoding = 'UTF-8') => `<?xml version="1.0" encoding="${encoding}"?>
<License><Customer>Müller &amp; Co</Customer><LicenseKey>0A1B2C3D</LicenseKey>
<ExpirationDate>${expiry}</ExpirationDate><Signature><Value>ZZZZ</Value></Signature></License>`;

test.each([
  ['UTF-8 with a BOM', Buffer.from(`\ufeff${xml()}`)],
  ['Latin-1', Buffer.from(xml(undefined, 'ISO-8859-1'), 'latin1')],
  ['Latin-1 declared as UTF-8', Buffer.from(xml(), 'latin1')],
  ['UTF-16', Buffer.from(`\ufeff${xml(undefined, 'UTF-16')}`, 'utf16le')],
])('a license in %s gives its facts without its key', (_, bytes) => {
  const { facts, ...rest } = readLicense(bytes);
  expect(facts.map(({ value }) => value)).toEqual(['Müller & Co', '********', '2999/12/31']);
  expect(rest).toEqual({ expiry: '2999-12-31', problems: [] });
});

test.each([
  ['expired', true, xml('2001/01/01')],
  ['expiring', false, xml(new Date().toISOString().slice(0, 10))],
  ['no-expiry', false, xml('2999/02/31')],
  ['not-xml', true, xml().slice(0, -4)],
  ['not-xml', true, ''],
  ['not-xml', true, `${'<a>'.repeat(40)}${'</a>'.repeat(40)}`],
  ['not-a-license', true, '<project><name>x</name></project>'],
  ['too-large', true, xml().padEnd(300_000)],
])('the problem %s is found (blocking: %s)', (code, blocking, text) => {
  expect(readLicense(Buffer.from(text)).problems).toMatchObject([{ code, blocking }]);
});

test('replacing the license keeps the former file, and a faulty or stale upload changes nothing', async () => {
  const { api, root } = await startEstate();
  const params = { installation: 'local' };
  const { version, file } = await api('GET /installations/:installation/license', { params });
  const former = readFileSync(join(root, file));
  const put = (text) =>
    api('PUT /installations/:installation/license', {
      params,
      body: { version, content: Buffer.from(text).toString('base64') },
    });
  await expect(put(xml('2001/01/01'))).rejects.toThrow(/expired on 2001-01-01/);
  const { backup, expiry } = await put(xml('Unlimited'));
  expect([readFileSync(join(root, backup)), expiry]).toEqual([former, 'unlimited']);
  await expect(put(xml())).rejects.toMatchObject({ problem: { status: 409 } });
  expect(readFileSync(join(root, file), 'utf8')).toBe(xml('Unlimited'));
});
