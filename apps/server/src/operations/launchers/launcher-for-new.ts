import { posix } from 'node:path';
import type { ServerKind } from '@exx/config';
import type { InstancePlan } from '@exx/contract';
import type { Host } from '@exx/host';
import { presetLauncher } from '../../estate/ownership/launcher-proposals.ts';
import { dropsArguments, instanceCopyOf, readScript, takesBrokerId } from './script-text.ts';

type LauncherChoice = Pick<InstancePlan, 'startScript' | 'launcher'> & { problem?: string };

const script = (startScript: string | null): LauncherChoice => ({ startScript, launcher: { type: 'script' } });

/** Chooses how a new instance is started, from the scripts in the installation's bin folder. */
export async function launcherForNew(host: Host, kind: ServerKind, bin: string, name: string): Promise<LauncherChoice> {
  if (!kind.startScript) return script(null);
  const vendorScript = posix.join(bin, kind.startScript);
  const copy = instanceCopyOf(vendorScript);
  const path = (await host.stat(copy)) ? copy : (await host.stat(vendorScript)) && vendorScript;
  if (!path) return script(null);
  const text = await readScript(host, path);
  if (takesBrokerId(path, text) !== 'no') return { startScript: null, launcher: presetLauncher('etbstart', name, bin) };
  if (text === null || !dropsArguments(text)) return script(path);
  const remedy = path === copy ? 'Put' : `Copy it to ${copy}, which new instances then use, and in the copy put`;
  const problem = `${path} drops its arguments, so it would start the server that it was written for instead of ${name}. ${remedy} "$@" in place of the config file's option.`;
  return { ...script(null), problem };
}
