import { spawn } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { addServer, createInstallation, holdWorkers, standInArgv, startBroker } from '@exx/sandbox';
import { expect, expectAccessible, stopChild, test } from './fixtures.ts';

test('an operator chooses whom the stop of an observed service reaches', async ({ page, startExxc }) => {
  const broker = await startBroker();
  const { brokerId } = broker;
  const address = 'RPC/LEDGER/CALLNAT';
  const held = await Promise.all(
    ['DAY', 'NIGHT'].map((userId) => holdWorkers({ brokerId, address, workers: 2, userId })),
  );
  const { link, api } = await startExxc('serve');
  const dialog = page.getByRole('dialog');
  const confirm = dialog.getByRole('button', { name: 'Stop' });
  const jobs = page.getByRole('complementary', { name: 'Job progress' });
  try {
    await api('POST /brokers', { body: { name: 'ETB001', brokerId, transport: 'sandbox' } });
    await page.goto(link);
    await page.getByRole('button', { name: /Servers/ }).click();
    await page.getByRole('button', { name: `Observe ${address}` }).click();
    await page.getByRole('link', { name: 'LEDGER' }).click();
    await expect(page.getByRole('meter', { name: 'Active Workers' })).toHaveAttribute('aria-valuenow', '4');

    await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: 'Instances' }).click();
    await page.getByRole('button', { name: 'Stop LEDGER' }).click();
    await expect(dialog.getByRole('checkbox', { checked: false })).toHaveCount(2);
    await expect(confirm).toBeDisabled();
    await dialog.getByRole('checkbox', { name: /^NIGHT on .*: 2 servers$/ }).check();
    await expectAccessible(page);
    await confirm.click();
    await expect(jobs).toContainText('1 of 1 job done');
    await page.getByRole('table').getByRole('link', { name: 'LEDGER' }).click();
    await expect(page.getByRole('list', { name: 'Its servers' })).toHaveText(/^DAY on .*: 2 servers$/);

    await page.getByRole('button', { name: 'Stop', exact: true }).click();
    await expect(dialog.getByRole('list', { name: 'Servers of LEDGER' })).toContainText('DAY');
    await expect(confirm).toBeEnabled();
  } finally {
    await Promise.all(held.map((servers) => servers.stop()));
    await broker.close();
  }
});

test('an administrator finds a duplicate, changes the launcher, and deletes and restores a config file', async ({
  page,
  scratch,
  startExxc,
}) => {
  const broker = await startBroker();
  const { brokerId } = broker;
  const root = join(scratch, 'site');
  await createInstallation(root, { withSiteCopies: false });
  const server = await addServer(root, {
    kind: 'RpcServerJava',
    name: 'Orders',
    brokerId,
    address: 'RPC/ORDERS/CALLNAT',
  });
  const file = join(root, server.configFile);
  const content = readFileSync(file);
  const { link, url, api } = await startExxc('serve');
  const [program, ...args] = standInArgv(root, server.kind);
  const startCopy = () => spawn(program, args, { cwd: dirname(file), stdio: 'ignore' });
  const copies = [startCopy()];
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const input = (name: string) => page.getByRole('textbox', { name, exact: true });
  const tab = (name: string) => page.getByRole('navigation', { name: 'Instance' }).getByRole('link', { name }).click();
  try {
    await api('POST /brokers', { body: { name: 'ETB001', brokerId, transport: 'sandbox' } });
    await api('POST /installations', { body: { name: 'local', root } });
    await api('POST /installations/:installation/adoptions', { params: { installation: 'local' }, body: server });
    // The copy starts later, so that it is the duplicate.
    await expect.poll(async () => (await api('GET /instances')).items).toMatchObject([{ status: 'ONLINE' }]);
    copies.push(startCopy());

    await test.step('a second process is a problem on Home and on the page of the instance', async () => {
      await page.goto(link);
      const card = page.getByRole('article').filter({ hasText: 'Orders' });
      await expect(card).toContainText(`${copies[1]?.pid}`);
      await expectAccessible(page);
      await card.getByRole('link', { name: 'Orders', exact: true }).click();
      await expect(page.getByText('It runs more than once')).toBeVisible();
      await expectAccessible(page);
    });

    await test.step('fill in a preset, mend a quote, and then only watch', async () => {
      await tab('Administration');
      await expect(button('Delete instance')).toBeDisabled();
      await page.getByRole('radio', { name: 'Commands' }).check();
      await expect(page.getByRole('option', { name: 'etbstart' })).toHaveCount(0);
      await page.getByLabel('Preset').selectOption('runit service');
      await input('Service folder').fill('/srv/order entry');
      await expect(input('Start command')).toHaveValue("sv -w 60 restart '/srv/order entry'");
      await input('Stop command').fill("sv down '/srv");
      await button('Save launcher').click();
      await expect(input('Stop command')).toHaveAccessibleDescription(/quote is not closed/);
      await expectAccessible(page);
      await input('Stop command').clear();
      await page.keyboard.press('Enter');
      await expect(page.getByText('Launcher saved.')).toBeVisible();
      const params = { installation: 'local', id: 'EntireXCore-RpcServerJava-Orders' };
      expect((await api('GET /instances/:installation/:id/setup', { params })).launcher).toMatchObject({
        start: ['sv', '-w', '60', 'restart', '/srv/order entry'],
        stop: null,
      });
      await page.getByRole('radio', { name: 'None' }).check();
      await button('Save launcher').click();
      await expect(button('Stop')).toBeDisabled();
      await expect(button('Delete instance')).toBeEnabled();
    });

    await test.step('name a further log file, and read it', async () => {
      writeFileSync(join(root, 'gc.log'), 'Pause Young 12 ms\n');
      await input('Further log files').fill('gc.log');
      await button('Save set-up').click();
      await expect(page.getByText('Setup saved.')).toBeVisible();
      await tab('Logs');
      await page.getByLabel('Log file', { exact: true }).selectOption('Other log: gc.log');
      await expect(page.getByRole('log')).toContainText('Pause Young');
    });

    await test.step('delete it with its file once it has ended, and restore the file', async () => {
      await Promise.all(copies.map(stopChild));
      await expect(page.getByRole('group', { name: 'Instance status' })).toContainText(/STOPPED|FAILED/);
      await tab('Administration');
      await button('Delete instance').click();
      await page.getByRole('checkbox', { name: 'Delete its config file too' }).check();
      await button('Delete with its config file').click();
      await expect(page).toHaveURL(/instances$/);
      expect(existsSync(file)).toBe(false);
      await page.goto(`${url}/installations/local`);
      await expect(button(`Restore ${server.configFile}`)).toBeVisible();
      await expectAccessible(page);
      await button(`Restore ${server.configFile}`).click();
      await expect(page.getByRole('group', { name: server.configFile })).toBeVisible();
      expect(readFileSync(file)).toEqual(content);
    });

    await test.step("the wizard refuses a C server, since the vendor's script would start another", async () => {
      await page.goto(`${url}/instances/new`);
      await page.getByLabel('Kind').selectOption('RpcServerC');
      await input('Instance name').fill('Pricing');
      await button('Next').click();
      await expect(page.getByRole('alert')).toContainText('cserver.bsh');
      await expectAccessible(page);
    });
  } finally {
    await Promise.all(copies.map(stopChild));
    await broker.close();
  }
});
