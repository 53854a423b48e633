import { appendFileSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

async function bundle({ url, token }, path = '') {
  const reply = await fetch(`${url}/api/v1${path}/support-bundle`, { headers: { authorization: `Bearer ${token}` } });
  const files = Object.entries(unzipSync(new Uint8Array(await reply.arrayBuffer())));
  return Object.fromEntries(files.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

it('holds no stored secret, in whatever form a config file or a log has it', async () => {
  const estate = await startEstate({ broker: { users: { EXXC: 'Zq0broker' } } });
  const payroll = await estate.addInstance('Payroll');
  const other = await estate.addInstance('Other', { kind: 'RpcServerC' });
  const instance = estate.services.inventory.get(payroll.ref);
  const original = readFileSync(payroll.path, 'latin1');
  appendFileSync(payroll.path, '\nentirex.server.password=Zq1former\n');
  await estate.services.inventory.refreshConfig(instance);
  await estate.services.revisions.catchUp(instance);
  const lines = [
    'entirex.server.password=Zq2overridden',
    'entirex.server.password=Zq3 "a&b"\\u00fc',
    'entirex.server.password.e=Zq4encrypted==',
    '# entirex.server.password=Zq5comment',
    'a.url=ssl://localhost:1?key_passwd=Zq6embedded&verify=no',
    'b.password=Zq7con\\\n  tinued',
  ];
  writeFileSync(payroll.path, `${original}\n${lines.join('\n')}\n`);
  appendFileSync(other.path, '\npassword=Zq8other\n');
  await estate.services.inventory.refreshConfig(estate.services.inventory.get(other.ref));
  const channel = { settings: '{}', sealedSecret: estate.services.vault.seal('Zq9channel') };
  await estate.services.store.insertInto('channels').values(channel).execute();
  const odd = 'Zq3 "a&b"ü';
  const repeated = [
    ...['Zq0broker', 'ZQ0BROKER', 'Zq1former', 'Zq2overridden', odd, 'Zq4encrypted==', 'Zq5comment', 'Zq6embedded'],
    ...['Zq7continued', 'Zq8other', encodeURIComponent(odd), JSON.stringify(odd).slice(1, -1), btoa('Zq0broker')],
    estate.token,
    'Zq9channel',
  ];
  const log = `${repeated.map((secret) => `sent ${secret} twice\n`).join('')}client PASSWORD: Zq9unknown\n`;
  writeFileSync(join(dirname(payroll.path), 'server.log'), `${log}${'x'.repeat(16_380)}Zq0broker\n`);
  writeFileSync(join(dirname(payroll.path), 'server.log.1'), Buffer.from(log, 'utf16le'));

  const folder = `instances/local/${payroll.ref.id}`;
  for (const path of ['', `/${folder}`]) {
    const files = await bundle(estate, path);
    expect(JSON.stringify(files).match(/Zq\d.{0,12}/gi)).toBeNull();
    const masked = `${'sent ******** twice\n'.repeat(repeated.length)}client PASSWORD: ********\n`;
    expect(files[`${folder}/logs/server.log.1`]).toBe(masked);
    expect(files[`${folder}/logs/server.log`]).toContain(masked);
    expect(Object.values(files).join()).toContain('key_passwd=********&verify=no');
    expect(`instances/local/${other.ref.id}/instance.json` in files).toBe(path === '');
  }
});

it('holds state, events and versions, and says what it left out', async () => {
  const estate = await startEstate();
  const { ref, path } = await estate.addInstance('Payroll');
  await estate.act(ref, 'start');
  const log = join(dirname(path), 'server.log');
  rmSync(log, { force: true });
  symlinkSync(path, log);
  const files = await bundle(estate);
  const read = (name) => JSON.parse(files[name]);
  expect(read(`instances/local/${ref.id}/events.json`).jobs).toMatchObject([{ action: 'start' }]);
  expect(read('brokers/ETB001.json').snapshot.servers.length).toBeGreaterThan(0);
  expect(read('versions.json').brokers).toEqual([{ name: 'ETB001', version: expect.stringMatching(/\d/) }]);
  expect(read('alerts.json')).toHaveProperty('open');
  expect(files['README.txt']).toMatch(/PERSONAL DATA.*Left out:\n- Payroll: .*not shown as a log/s);
  expect(files).not.toHaveProperty([`instances/local/${ref.id}/logs/server.log`]);
});
