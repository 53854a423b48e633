import { posix } from 'node:path';
import type { Entry } from '../../estate/instances/entry.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import { waitUntil } from '../../estate/jobs/wait-until.ts';
import { commandFailure } from '../launchers/commands-launcher.ts';
import { startScriptOf } from '../launchers/script-launcher.ts';
import type { Estate } from '../../app/services.ts';

/** Runs the command that has the server started elsewhere, such as one that submits a job. */
export async function startObserved(estate: Estate, entry: Entry, { step, signal }: Progress): Promise<void> {
  const { installations, inventory, monitor, timeouts } = estate;
  const startScript = await startScriptOf(estate, entry);
  const poller = monitor.pollerOf(entry);
  if (!poller || !(await poller.refresh())) throw new Error('Its broker cannot be read, so it may be running already.');
  const hasServers = () => monitor.live(entry).observation.servers.length > 0;
  if (hasServers()) return step('Already registered');

  inventory.setTransition(entry, 'STARTING');
  step(`Running ${startScript}`);
  const seconds = timeouts.registerMs / 1000;
  const command = { program: startScript, args: [], cwd: posix.dirname(startScript) };
  const result = await installations.host(entry.row.installation).run(command, timeouts.registerMs);
  if (result.exitCode !== 0) throw new Error(commandFailure('start', result, seconds));
  step(`Waiting for ${entry.address} to register at ${poller.row.name}`);
  const isRegistered = async () => Boolean(await monitor.pollerOf(entry)?.refresh()) && hasServers();
  if (!(await waitUntil(isRegistered, timeouts.registerMs, signal))) {
    throw new Error(`The start command ended, but after ${seconds} s the server has not registered.`);
  }
  step('Registered');
}
