import { BROKER_TABS } from '../apps/web/src/shared/navigation/broker-tabs.ts';
import { type Exxc, expect, test } from './fixtures.ts';
import { looks, startTour, thorough } from './tour.ts';

const PAYROLL = 'local/EntireXCore-RpcServerImsConnect-Payroll';
const ORDERS = 'local/EntireXCore-RpcServerJava-Orders';
const OBSERVED = 'local/EntireXCore-RpcServerCics-Policies';
const BROKER = 'local/EntireXBroker-ETB001';

/** The pages that differ between a new console and one in use. */
const LISTS = [
  '/instances',
  '/instances/new',
  '/installations',
  '/brokers',
  '/interfaces',
  '/accounting',
  '/jobs',
  '/audit',
];

/** Fills the pages that the demo leaves empty. */
async function importFiles({ api }: Exxc) {
  const installation = 'local';
  await api('POST /interface-imports', { body: { name: 'payroll', installation, path: 'EntireX/idl/payroll.idl' } });
  await api('POST /installations/:installation/accounting/imports', {
    params: { installation },
    body: { path: 'EntireX/config/etb/ETB001/ETB001.csv' },
  });
  await expect.poll(async () => (await api('GET /accounting/imports')).items).toMatchObject([{ state: 'done' }]);
}

for (const look of looks) {
  test(`every page of the demo is sound: ${look}`, async ({ page, startExxc }) => {
    test.slow();
    const exxc = await startExxc('demo');
    const tour = await startTour(page, look);
    await page.goto(`${exxc.url}/sign-in`);
    await tour.inspect();
    await page.goto(exxc.link);
    await expect(page.getByRole('region', { name: 'Busiest servers' })).toContainText('Payroll');
    await tour.inspect();

    await tour.visitTabs(`/instances/${PAYROLL}`, 'Instance');
    await tour.visitTabs(`/instances/${PAYROLL}/configuration`, 'Configuration types');
    await tour.visitTabs(`/instances/${OBSERVED}`, 'Instance');
    await tour.visit(`/instances/${BROKER}`, `/instances/${BROKER}/configuration?type=SERVICES`);
    await tour.visitTabs('/brokers/ETB001', 'Broker');
    await tour.visitTabs('/alerts', 'Alerts');

    await importFiles(exxc);
    await tour.visit(...LISTS, '/accounting?view=imports', '/installations/local');
    await tour.visit(
      `/compare?left=${PAYROLL}&right=${ORDERS}`,
      '/interfaces?file=payroll',
      '/interfaces?call=PAYSLIP',
    );
    await tour.visit('/templates', '/codes', '/codes/00070007', '/setup', '/users', '/account', '/reference');
    await tour.visit('/no-such-page');

    expect(tour.faults).toEqual([]);
    expect(await tour.routesMissed()).toEqual([]);
  });

  test(`every page of a new console is sound: ${look}`, async ({ page, startExxc }) => {
    const { link } = await startExxc('serve');
    const tour = await startTour(page, look);
    await page.goto(link);
    await expect(page).toHaveURL(/setup$/);
    await tour.inspect();
    await tour.visit('/setup?step=installation', '/setup?step=servers', ...LISTS, '/compare');
    await tour.visitTabs('/alerts', 'Alerts');
    await tour.visit('/brokers/ETB001');
    expect(tour.faults).toEqual([]);
  });

  if (!thorough) continue;

  test(`dialogs, drafts and lesser views are sound: ${look}`, async ({ page, startExxc }) => {
    const { link } = await startExxc('demo');
    const tour = await startTour(page, look);
    const button = (name: string | RegExp) => page.getByRole('button', { name }).first();
    await page.goto(link);
    await expect(page.getByRole('region', { name: 'Busiest servers' })).toBeVisible();

    await tour.visitDialogs('/installations', 'Add installation', 'Add host', 'Command palette (Ctrl-K)');
    await tour.visitDialogs('/installations/local', 'Enter paths');
    await tour.visitDialogs('/brokers/ETB001', 'Edit', 'Remove');
    await tour.visitDialogs('/alerts?tab=maintenance', 'Add window');
    await tour.visitDialogs('/alerts?tab=rules', 'Edit Pending conversations');
    await tour.visitDialogs('/alerts?tab=notifications', 'Add channel');
    await tour.visitDialogs('/users', 'Add user', 'Roles: admin', 'Tokens: admin');
    await tour.visitDialogs('/interfaces', 'Upload IDL files');
    await tour.visitDialogs(`/instances/${PAYROLL}/configuration?type=HISTORY`, 'Clone', 'Restart');
    await tour.visitDialogs(`/instances/${BROKER}`, 'Stop');

    await tour.visitTabs(`/instances/${BROKER}/configuration`, 'Configuration types');
    await tour.visit(`/instances/${OBSERVED}/configuration?type=MEMBER`);
    for (const { id, types = [] } of BROKER_TABS)
      await tour.visit(...types.slice(1).map((type) => `/brokers/ETB001?tab=${id}&type=${type}`));
    await tour.go('/brokers/ETB001?tab=services');
    await button('RPC/PAYROLL/CALLNAT').click();
    await tour.inspect('service record');
    await tour.go(`/instances/${PAYROLL}/configuration?type=SERVER`);
    await button('Edit').click();
    await tour.inspect('draft');

    await tour.go('/');
    await button(/Process dead/).click();
    await expect(page.getByRole('article').filter({ hasText: 'Claims' })).toBeVisible();
    await tour.inspect('trouble');
    await tour.visit('/instances/local/EntireXCore-RpcServerMicroFocus-Claims');
    expect(tour.faults).toEqual([]);
  });
}
