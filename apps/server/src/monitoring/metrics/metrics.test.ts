import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startEstate } from '../../testing/test-estate.ts';

async function start() {
  const estate = await startEstate();
  const poller = () => estate.services.brokers.get('ETB001');
  const scrape = async (query = '', token = estate.token) =>
    (await fetch(`${estate.url}/metrics${query}`, { headers: { authorization: `Bearer ${token}` } })).text();
  await estate.hold({ address: 'RPC/PAY/CALLNAT', workers: 2 });
  await poller().refresh();
  await estate.api('POST /brokers/:broker/observations', {
    params: { broker: 'ETB001' },
    body: { address: 'RPC/PAY/CALLNAT' },
  });
  return { ...estate, poller, scrape };
}
const samples = (text, name) => text.split('\n').filter((line) => line.startsWith(name));

test("a scrape has the broker's figures and all that the dashboard asks for, until the broker is down", async () => {
  const { scrape, broker, poller } = await start();
  const text = await scrape();
  expect(text).toContain('sag_etb_active_servers{broker="ETB001",service="RPC/PAY/CALLNAT"} 2\n');
  expect(samples(text, 'sag_etb_')).toHaveLength(10);
  expect(text).toMatch(/^exxc_instance_active_workers\{.*name="PAY".*\} 2$/m);
  expect(text).toMatch(/^exxc_instance_busy_workers_margin\{.*level="critical"\} 19$/m);
  const dashboard = readFileSync(
    new URL('../../../../../docs/reference/grafana-dashboard.json', import.meta.url),
    'utf8',
  );
  for (const name of dashboard.match(/(sag_etb|exxc)_\w+/g)) expect(text).toContain(`\n${name}{`);

  await broker.close();
  await poller().refresh();
  const down = await scrape();
  expect(samples(down, 'sag_etb_')).toEqual(['sag_etb_node_stats_up{broker="ETB001"} 0']);
  expect(down).not.toMatch(/^exxc_instance_(active|busy)_workers\{/m);
  expect(down).toMatch(/^exxc_instance_up\{.*\} 0$/m);
});

test("the exporter's label values can be asked for, are escaped, and never repeat", async () => {
  const { scrape, broker, hold, poller } = await start();
  for (const address of ['RPC/A"\\B/CALLNAT', 'RPC/TWIN/ONE', 'RPC/TWIN/TWO']) await hold({ address, workers: 1 });
  await poller().refresh();
  expect(samples(await scrape('?broker=id&service=server'), 'sag_etb_active_servers').sort()).toEqual(
    ['A\\"\\\\B"} 1', 'PAY"} 2', 'RPC/TWIN/ONE"} 1', 'RPC/TWIN/TWO"} 1'].map(
      (rest) => `sag_etb_active_servers{broker="${broker.brokerId}",service="${rest}`,
    ),
  );
});

test('a token sees only its installations, and a scrape neither wakes the poller nor fills the audit log', async () => {
  const { scrape, services, api, url, connection, poller } = await start();
  await api('POST /agents', { body: { name: 'far' } });
  await api('PUT /brokers/:broker', { params: { broker: 'ETB001' }, body: { ...connection, pollIdleMs: 3_600_000 } });
  await poller().refresh();
  await services.users.create('scraper', [{ installation: 'local', role: 'viewer' }]);
  const { secret } = await services.credentials.issue('token', 'scraper');
  const audited = async () => (await api('GET /audit', { query: {} })).items.length;
  const before = [poller().snapshot.at, await audited()];

  expect((await fetch(`${url}/metrics`)).status).toBe(401);
  const narrow = await scrape('', secret);
  expect(narrow).toContain('sag_etb_node_stats_up{broker="ETB001"} 1');
  expect(narrow).not.toMatch(/installation="observed"|agent="far"/);
  expect(await scrape()).toContain('exxc_agent_up{agent="far"} 0');
  // Longer than the interval of a watched broker.
  while (Date.now() < before[0] + 3 * connection.pollWatchedMs) await scrape();
  expect([poller().snapshot.at, await audited()]).toEqual(before);
});
