import { posix } from 'node:path';
import type { InstancePlan } from '@exx/contract';
import type { Host } from '@exx/host';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { readScript, withoutComments } from '../../operations/launchers/script-text.ts';

/**
 * Chooses the start script for a clone. A clone never gets the original's own script, which may name the original's
 * file and so start it twice. It gets the installation's script for its kind, unless that names the file too.
 */
export async function cloneScript(host: Host, { row }: InstanceState, { startScript: script, errors }: InstancePlan) {
  const none = (why: string) => ({ startScript: null, note: `${why} Set a start script under Administration.` });
  const scriptError = errors.find(({ field }) => field === 'startScript');
  if (!script) return none(scriptError?.message ?? 'The installation has no start script for this kind.');
  const text = await readScript(host, script);
  if (text === null) return none(`${script} cannot be read.`);
  const code = withoutComments(text);
  const file = posix.basename(row.configFile ?? '');
  if (code.includes(file)) return none(`${script} names ${file}, so it might start ${row.name} a second time.`);
  const note = `It starts with ${script}. What ${row.startScript} sets up, such as a class path, is not copied.`;
  return { startScript: script, note: row.startScript && row.startScript !== script ? note : null };
}
