import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildStubLibrary, type LoadGenerator, startLoad } from '@exx/sandbox';
import { expect, expectAccessible, test } from './fixtures.ts';
import { hasSupervisord, layOutSite } from './running-site.ts';

test('an empty console takes on a running site through an agent, and leaves an unadopted replica alone', async ({
  page,
  scratch,
  startExxc,
  startAgent,
}) => {
  test.skip(process.env.EXXC_TEST_NO_CC === '1', 'needs a C compiler');
  test.skip(!process.env.CI && !hasSupervisord(), 'needs supervisord, from the package supervisor');
  const site = await layOutSite(scratch);
  const { brokerId, files } = site;
  const [stub, exxc] = await Promise.all([buildStubLibrary(scratch), startExxc('serve')]);
  const { api } = exxc;

  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const input = (name: string) => page.getByRole('textbox', { name, exact: true });
  const open = (navigation: string, name: string) =>
    page.getByRole('navigation', { name: navigation, exact: true }).getByRole('link', { name, exact: true }).click();
  const found = ({ configFile }: { configFile: string }) => page.getByRole('group', { name: configFile });
  const identification = page.getByRole('region', { name: 'Identification' });
  const unclaimed = identification.getByRole('list', { name: 'Unclaimed servers' });
  const jobs = page.getByRole('complementary', { name: 'Job progress' });
  const meter = (name: string) => page.getByRole('meter', { name });
  const pidOf = async (wanted: string) => (await api('GET /instances')).items.find(({ name }) => name === wanted)?.pid;
  async function openInstance(name: string) {
    await open('Main', 'Instances');
    await page.getByRole('table').getByRole('link', { name, exact: true }).click();
    await expect(page.getByRole('heading', { name, level: 1 })).toBeVisible();
  }

  const loads: LoadGenerator[] = [];
  function call(service: string, clients: number) {
    const load = startLoad({ brokerId, address: `RPC/${service}/CALLNAT`, clients, workMs: 200 });
    loads.push(load);
    return load;
  }

  try {
    const running = await site.start();
    const brokerPid = site.brokerPid();
    await startAgent(exxc, 'app01', '--folder', site.root, '--stub', stub);

    await test.step("add the broker and the installation, both on the agent's host", async () => {
      await page.goto(exxc.link);
      await input('Name').fill('ETB001');
      await input('Broker ID').fill(brokerId);
      await page.getByLabel('Stub runs on').selectOption('app01');
      await button('Add broker').click();
      await expect(input('Folder')).toBeVisible();
      expect((await api('GET /brokers')).items).toMatchObject([{ transport: 'stub', agent: 'app01' }]);
      await input('Name').fill('production');
      await page.getByRole('combobox', { name: 'Host' }).selectOption('app01');
      await input('Folder').fill(site.root);
      const services = async () =>
        (await api('GET /brokers/:broker/services', { params: { broker: 'ETB001' } })).items.filter(
          ({ servers }) => servers > 0,
        ).length;
      await expect.poll(services).toBe(3);
      await button('Add installation').click();
    });

    const orders = call('ORDERS', 6);

    await test.step('adopt the broker and three servers, one of them with the commands of its supervisor', async () => {
      await expect(found(files.broker)).toContainText(`Running as process ${brokerPid}`);
      await expect(found(files.orders)).toContainText(`Running as process ${running.orders.pid}`);
      await expect(found(files.pricing)).toContainText(`Running as process ${running.pricing.pid}`);
      await expect(found(files.payroll)).toContainText(`Running as process ${site.supervisedPid()}`);
      await expect(found(files.payroll).getByRole('radio', { name: 'Commands' })).toBeChecked();
      await expect(found(files.payroll).getByRole('textbox', { name: 'Start command' })).toHaveValue(
        `supervisorctl -c ${site.supervisorFile} start payroll`,
      );
      await expect(found(files.broker).getByRole('textbox', { name: 'Start command' })).toHaveValue(
        /bin\/etbstart ETB001$/,
      );
      await found(files.replica).getByRole('checkbox', { name: files.replica.configFile }).uncheck();
      await expectAccessible(page);
      await button('Adopt 4 servers').click();
      await expect(page.getByRole('alert')).toContainText('Adopted 4 servers');
      await expect(page.getByRole('row', { name: /RPC\/ORDERS\/CALLNAT/ })).toContainText(/Orders.*\d unclaimed/);
      await page.getByRole('link', { name: 'Go to Instances' }).click();
      for (const name of ['ETB001', 'Orders', 'Pricing', 'Payroll'])
        await expect(page.getByRole('row', { name: `Select ${name}` })).toContainText('ONLINE');
    });

    await test.step('see their busy workers follow the load', async () => {
      for (const name of ['Pricing', 'Payroll']) {
        await openInstance(name);
        await expect(meter('Busy Workers')).toHaveAttribute('aria-valuenow', '0');
        const load = call(name.toUpperCase(), 3);
        await expect(meter('Busy Workers')).toHaveAttribute('aria-valuenow', /^[1-3]$/);
        await load.stop();
      }
    });

    await test.step('restart the supervised server, and its supervisor stays in charge', async () => {
      const before = site.supervisedPid();
      await button('Restart').click();
      await page.getByRole('dialog').getByRole('button', { name: 'Restart' }).click();
      await expect(jobs).toContainText('1 of 1 job done');
      expect(site.supervisedPid()).not.toBe(before);
      await expect(identification.getByRole('list', { name: 'Its servers' })).toContainText(`${site.supervisedPid()}`);
      await expect(identification).not.toContainText('more than once');
      await button('Dismiss job progress').click();
    });

    await test.step('tell the workers of Orders from those of its replica, which has the same user ID', async () => {
      await openInstance('Orders');
      await expect(meter('Busy Workers')).toHaveAttribute('aria-valuenow', /^[1-4]$/);
      const own = identification.getByRole('list', { name: 'Its servers' });
      await expect(own).toContainText(`process ${running.orders.pid}:`);
      await expect(unclaimed).toContainText(`process ${running.replica.pid}:`);
      expect((await unclaimed.innerText()).split(',')[0]).toBe((await own.innerText()).split(',')[0]);
      await expect(identification.getByText('Proven', { exact: true })).toHaveCount(2);
      await expectAccessible(page);
    });

    await test.step('give Orders more workers, apply and restart', async () => {
      const read = () => readFileSync(join(site.root, files.orders.configFile), 'utf8');
      const before = read();
      await open('Instance', 'Configuration');
      await open('Configuration types', 'Server');
      await expect(page.getByRole('heading', { name: 'Server', exact: true })).toBeVisible();
      await button('Edit').click();
      await input('Minimum number').fill('7');
      await input('Maximum number').fill('7');
      await button('Apply').click();
      await button('Apply and restart').click();
      await expect(jobs).toContainText('1 of 1 job done');
      expect(read()).toBe(before.replace(/((?:min|max)servers)=\d/g, '$1=7'));
      await open('Instance', 'Overview');
      await expect(meter('Active Workers')).toHaveAttribute('aria-valuenow', '7');
      expect(running.orders.exitCode ?? running.orders.signalCode).not.toBeNull();
    });

    await test.step('switch trace on, and see trace lines arrive in the log', async () => {
      const log = page.getByRole('log');
      await open('Instance', 'Administration');
      await button('Start trace').click();
      await expect(page.getByRole('status', { name: 'Trace status' })).toContainText('Tracing at level 1');
      await expectAccessible(page);
      await page.getByRole('link', { name: 'Watch the log' }).click();
      await expect(log).toContainText('TRACE');
      const shown = await log.innerText();
      await expect.poll(() => log.innerText()).not.toBe(shown);
    });

    await test.step('the replica is still the same process, and no client noticed anything', async () => {
      await open('Instance', 'Overview');
      await expect(unclaimed).toContainText(`process ${running.replica.pid}:`);
      expect(running.replica).toMatchObject({ exitCode: null, signalCode: null });
      expect(await pidOf('Pricing')).toBe(running.pricing.pid);
      expect(await pidOf('ETB001')).toBe(brokerPid);
      expect(orders.completed).toBeGreaterThan(0);
      expect(loads.map(({ failed }) => failed)).toEqual([0, 0, 0]);
    });
  } finally {
    await Promise.all(loads.map((load) => load.stop()));
    // The process that the console started for Orders outlives both the console and the agent.
    const restarted = await pidOf('Orders').catch(() => null);
    await site.stop(restarted);
  }
});
