import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildStubLibrary, createInstallation, holdWorkers, startBroker } from '@exx/sandbox';
import { expect, expectAccessible, test } from './fixtures.ts';

const properties = (brokerId: string) => `# Order entry
entirex.server.brokerid=${brokerId}
entirex.server.serveraddress=RPC/ORDERS/CALLNAT
entirex.server.userid=orders
entirex.server.password.e=
entirex.server.fixedservers=yes
entirex.server.minservers=2
entirex.server.logfile=orders.log
entirex.rpcserver.classpath=file:/srv/orders/classes
`;

test('an empty console adopts a folder with a properties file and a start script, and starts it', async ({
  page,
  scratch,
  startExxc,
}) => {
  test.skip(process.env.EXXC_TEST_NO_CC === '1', 'needs a C compiler');
  const stub = await buildStubLibrary(scratch);
  const broker = await startBroker();
  const { brokerId } = broker;
  const mainframe = await holdWorkers({ brokerId, address: 'RPC/LEDGER/CALLNAT', workers: 3 });
  const folder = join(scratch, 'site');
  const product = join(scratch, 'product');
  await createInstallation(product);
  mkdirSync(folder);
  writeFileSync(join(folder, 'orders.properties'), properties(brokerId));
  writeFileSync(join(folder, 'go.sh'), `#!/bin/sh\nexec '${product}/EntireX/bin/jrpcserver.bsh' "$@"\n`, {
    mode: 0o755,
  });
  const { link, api } = await startExxc('serve');
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const input = (name: string) => page.getByRole('textbox', { name, exact: true });

  try {
    await test.step('add a broker, after a test that fails and one that works', async () => {
      await page.goto(link);
      await expect(page).toHaveURL(/\/setup$/);
      await input('Name').fill('ETB001');
      await input('Broker ID').fill(brokerId);
      await input('Library path').fill(join(scratch, 'missing.so'));
      await button('Test').click();
      await expect(page.getByRole('alert')).toContainText('missing.so');
      await expect(page.getByLabel('Transport')).toHaveCount(0);
      await input('Library path').fill(stub);
      await button('Test').click();
      await expect(page.getByRole('alert')).toContainText('Logged on as EXXC');
      await expectAccessible(page);
      await button('Add broker').click();
      await expect(input('Folder')).toBeVisible();
    });

    await test.step('come back later, and add the folder', async () => {
      await page.goto(new URL(link).origin);
      await input('Folder').fill(join(scratch, 'typo'));
      await button('Add installation').click();
      await expect(input('Folder')).toHaveAccessibleDescription(/is not a folder/);
      await expectAccessible(page);
      await input('Folder').fill(folder);
      await button('Add installation').click();
    });

    await test.step('adopt the file under another name, and observe the unclaimed service', async () => {
      const found = page.getByRole('group', { name: 'orders.properties' });
      await expect(found).toContainText('RPC/ORDERS/CALLNAT at ETB001');
      await expect(found.getByLabel('Kind')).toHaveValue('RpcServerJava');
      await expect(found.getByRole('combobox', { name: 'Start script' })).toHaveValue('go.sh');
      await expectAccessible(page);
      await input('Name').fill('Order entry');
      await button('Adopt 1 server').click();
      await expect(input('Name')).toHaveAccessibleDescription(/letters, digits/);
      await input('Name').fill('Orders');
      await button('Adopt 1 server').click();
      await expect(page.getByRole('alert')).toContainText('Adopted 1 server');
      await button('Observe RPC/LEDGER/CALLNAT').click();
      await expect(page.getByRole('link', { name: 'LEDGER' })).toBeVisible();
    });

    await test.step('start it', async () => {
      await page.getByRole('link', { name: 'Go to Instances' }).click();
      await expect(page.getByRole('row', { name: /LEDGER/ })).toContainText('ONLINE');
      await page.getByRole('link', { name: 'Orders', exact: true }).click();
      await button('Start').click();
      await page.getByRole('dialog').getByRole('button', { name: 'Start' }).click();
      await expect(page.getByRole('group', { name: 'Instance status' })).toContainText('ONLINE', { timeout: 30_000 });
      const workers = async () =>
        (await api('GET /instances')).items.find(({ managed }) => managed)?.kpis.activeWorkers;
      await expect.poll(workers).toBe(2);
      expect(readFileSync(join(folder, 'orders.properties'), 'utf8')).toBe(properties(brokerId));
    });

    await test.step('find it on the pages of its broker and its installation', async () => {
      for (const [section, name] of [
        ['Brokers', 'ETB001'],
        ['Installations', 'local'],
      ]) {
        await page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: section }).click();
        const entry = page.getByRole('table', { name: section }).getByRole('link', { name, exact: true });
        await expect(entry).toBeVisible();
        await expectAccessible(page);
        await entry.click();
        await expect(
          page.getByRole('row', { name: /RPC\/ORDERS\/CALLNAT/ }).filter({ hasText: /Orders/ }),
        ).toBeVisible();
        await expectAccessible(page);
      }
      await expect(page.getByText('Nothing to adopt')).toBeVisible();
    });
  } finally {
    // Instances outlive the console.
    for (const { pid } of (await api('GET /instances')).items) if (pid) process.kill(pid, 'SIGKILL');
    await mainframe.stop();
    await broker.close();
  }
});
