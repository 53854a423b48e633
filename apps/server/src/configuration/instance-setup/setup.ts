import type { InstanceSetup } from '@exx/contract';
import { invalid } from '../../platform/errors/refusal.ts';
import { identityOf, isVouched, userIdOf } from '../../estate/ownership/claims.ts';
import type { Services } from '../../app/services.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import { checkedSetup } from './setup-checks.ts';

export function setupOf(entry: Entry): InstanceSetup {
  const { row, launcher, logFiles } = entry;
  const { configFile, encoding, startScript, traceCommand, broker, userId, hostName } = row;
  const files = { configFile, encoding, startScript, traceCommand, logFiles };
  return { ...files, launcher, broker, userId, hostName, vouched: isVouched(entry) };
}

function refuseUnfit(entry: Entry, setup: Partial<InstanceSetup>): void {
  const { configFile, broker, userId, hostName } = { ...entry.row, ...setup };
  if (entry.managed && !configFile) throw invalid({ configFile: 'A managed instance needs its config file.' });
  if (configFile && !entry.kind.format) throw invalid({ configFile: 'Choose its kind first.' });
  if (!entry.managed && !broker && !configFile) throw invalid({ broker: 'An observed instance needs its broker.' });
  if (entry.run && configFile !== entry.row.configFile) {
    throw invalid({ configFile: 'Stop the instance before you give it another config file.' }, 409);
  }
  if (!setup.vouched) return;
  if (entry.sort === 'broker') throw invalid({ vouched: 'A broker has no workers to vouch for.' });
  if (entry.managed ? !(userId ?? userIdOf(entry)) : !userId || !hostName) {
    throw invalid({ vouched: `Set the user ID${entry.managed ? '' : ' and host name'} that you vouch for.` });
  }
}

export async function changeSetup(services: Services, entry: Entry, changes: Partial<InstanceSetup>): Promise<void> {
  const { inventory, jobs, lifecycle } = services;
  jobs.assertIdle(entry.ref);
  if (!entry.managed && changes.launcher?.type === 'commands') {
    throw invalid({ launcher: 'An observed instance is stopped through its broker. Give it a start command instead.' });
  }
  const setup = await checkedSetup(services, entry.row.installation, { ...changes }, entry);
  refuseUnfit(entry, setup);
  jobs.assertIdle(entry.ref);
  const { launcher, logFiles, vouched, ...fields } = setup;
  const isNewLauncher = launcher && JSON.stringify(launcher) !== JSON.stringify(entry.launcher);
  await inventory.update(entry, {
    ...fields,
    ...(launcher && entry.managed && { launcher: JSON.stringify(launcher) }),
    ...(logFiles && { logFiles: JSON.stringify([...new Set(logFiles)]) }),
  });
  await inventory.refreshConfig(entry);
  if (vouched !== undefined) await inventory.update(entry, { vouchedFor: vouched ? identityOf(entry) : null });
  if (!launcher || !entry.managed) return;
  await inventory.forget(entry, 'foreignStart');
  // What the former launcher said no longer counts.
  if (isNewLauncher && entry.run?.proof === 'launcher') await inventory.setRun(entry, { ...entry.run, proof: 'guess' });
  inventory.setLauncherReport(entry, null);
  if (!services.installations.outage(entry.row.installation)) await lifecycle.recover(entry);
}
