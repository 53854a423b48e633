import { expect, expectAccessible, test } from './fixtures.ts';

test('controls follow the roles of a user, and disabling the user signs an open page out', async ({
  page: admin,
  browser,
  startExxc,
}) => {
  const { link, url } = await startExxc('demo');
  const password = 'correct horse battery';
  await admin.goto(link);
  await admin.getByRole('button', { name: 'Account: admin' }).click();
  await admin.getByRole('link', { name: 'Users' }).click();
  const dialog = admin.getByRole('dialog');
  await admin.getByRole('button', { name: 'Add user' }).click();
  await dialog.getByLabel('Name').fill('night-shift');
  await dialog.getByLabel('Password', { exact: true }).fill(password);
  await dialog.getByRole('button', { name: 'Add' }).click();
  await expect(admin.getByRole('row', { name: /night-shift/ })).toContainText('No role');
  async function grant(role: string) {
    await admin.getByRole('button', { name: 'Roles: night-shift' }).click();
    await dialog.getByLabel('Role in local').selectOption(role);
    await dialog.getByRole('button', { name: 'Save' }).click();
    await expect(admin.getByRole('row', { name: /night-shift/ })).toContainText(`${role} in local`);
  }

  const context = await browser.newContext();
  const page = await context.newPage();
  await page.request.post(`${url}/api/v1/session`, {
    data: { user: 'night-shift', password },
    headers: { origin: url },
  });
  await page.goto(`${url}/instances/local/EntireXCore-RpcServerImsConnect-Payroll/administration`);
  await expect(page.getByRole('heading', { name: 'You have no role yet' })).toBeVisible();

  await grant('viewer');
  const stop = page.getByRole('button', { name: 'Stop', exact: true });
  await expect(stop).toBeDisabled();
  await expect(stop).toHaveAccessibleDescription('Needs the role operator in local');
  await stop.press('Enter');
  await expect(page.getByRole('tooltip')).toHaveText('Needs the role operator in local');
  await expect(stop).toBeFocused();
  const top = async (locator) => (await locator.boundingBox()).y;
  await expect.poll(async () => Math.abs((await top(stop)) - (await top(page.getByRole('tooltip'))))).toBeLessThan(60);
  await expect(page.getByRole('dialog')).toBeHidden();
  await expect(page.getByRole('button', { name: 'Start trace' })).toBeDisabled();
  await expectAccessible(page);

  await grant('operator');
  await expect(stop).toBeEnabled();
  await expect(page.getByRole('button', { name: 'Start trace' })).toBeEnabled();
  await expect(page.getByRole('textbox', { name: 'Start script' })).toBeDisabled();
  await expect(page.getByRole('region', { name: 'Set-up' })).toContainText('Needs the role administrator in local');
  await page.goto(`${url}/users`);
  await expect(page.getByRole('main')).toContainText('Needs the role administrator in all installations');

  await admin.getByRole('button', { name: 'Disable: night-shift' }).click();
  await dialog.getByRole('button', { name: 'Disable' }).click();
  await expect(page).toHaveURL(/sign-in/);
  await expectAccessible(admin);
  await context.close();
});
