import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startProvider } from '../apps/server/src/testing/test-provider.ts';
import { expect, expectAccessible, test } from './fixtures.ts';

test('a provider on another site signs a mapped user in, and others are told why not', async ({
  page,
  scratch,
  startExxc,
}) => {
  const provider = await startProvider('localhost');
  try {
    const file = join(scratch, 'oidc.json');
    const mappings = [{ group: 'on-call', role: 'operator' }];
    writeFileSync(file, JSON.stringify({ ...provider.settings, label: 'Company login', mappings }));
    provider.accounts.set('1', { preferred_username: 'guest', groups: ['visitors'] });
    provider.accounts.set('2', { preferred_username: 'night-shift', groups: ['on-call'] });
    const { url } = await startExxc('serve', '--oidc', file);
    const button = page.getByRole('link', { name: 'Sign in with Company login' });
    async function signInAs(account: string) {
      await button.click();
      await page.getByLabel('Account').fill(account);
      await page.keyboard.press('Enter');
    }

    await page.goto(`${url}/instances?q=pay`);
    await button.click();
    await expect(page.getByRole('alert')).toContainText('cannot reach');

    provider.serve(url);
    await signInAs('1');
    await expect(page.getByRole('alert')).toContainText('none of your groups');
    await expectAccessible(page);

    await page.context().clearCookies({ domain: 'localhost' });
    await signInAs('2');
    await expect(page).toHaveURL(`${url}/instances?q=pay`);
    await expect(page.getByRole('button', { name: 'Account: night-shift' })).toBeVisible();
  } finally {
    await provider.stop();
  }
});
