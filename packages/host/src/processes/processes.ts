import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { constants } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { errno, withHostError } from '../api/errors.ts';
import { HostError, type Launch, type ProcessRef, type ProcessState } from '../api/host.ts';
import type { AllowedFolders } from '../files/allowed-folders.ts';
import { aliveScope, LAUNCH_VARIABLE, toProcessRef } from '../process-table/process-identity.ts';
import { processTable } from '../process-table/process-table.ts';
import { prepareCommand } from './prepare-command.ts';

type Exit = { exitCode: number | null; signal: string | null };

const UNKNOWN_EXIT: Exit = { exitCode: null, signal: null };
const MAX_REMEMBERED_EXITS = 10_000;

/** All hosts share this map, because a host is recreated whenever its settings change. */
const exits = new Map<string, Promise<Exit>>();
const exitKey = (ref: ProcessRef) => `${ref.pid}:${ref.startTime}`;

function rememberExit(ref: ProcessRef, exit: Promise<Exit>): void {
  exits.set(exitKey(ref), exit);
  const [oldest = ''] = exits.keys();
  if (exits.size > MAX_REMEMBERED_EXITS) exits.delete(oldest);
}

export async function start(folders: AllowedFolders, launch: Launch): Promise<ProcessRef> {
  const table = processTable();
  const { program, options } = await prepareCommand(folders, launch);
  const output = await withHostError(`write its output to ${launch.outputFile}`, async () => {
    await mkdir(dirname(await folders.resolveReal(launch.outputFile)), { recursive: true });
    return folders.open(launch.outputFile, constants.O_WRONLY | constants.O_APPEND | constants.O_CREAT);
  });
  try {
    const mark = randomBytes(8).toString('hex');
    const env = { ...options.env, [LAUNCH_VARIABLE]: mark };
    const child = spawn(program, launch.args, { ...options, env, stdio: ['ignore', output.fd, output.fd] });
    if (child.pid === undefined) throw (await once(child, 'error'))[0];
    child.unref();
    const entry = table.get(child.pid);
    if (!entry) throw new HostError('failed', `process ${child.pid} was started, but the system does not list it`);
    const ref = toProcessRef(table, entry, mark);
    const exit = once(child, 'exit').then(async ([exitCode, signal]) => {
      // A script that put its server in the background says nothing about how that server ends.
      const leftServerRunning = exitCode === 0 && (await aliveScope(table, ref).catch(() => null));
      return leftServerRunning ? UNKNOWN_EXIT : { exitCode, signal };
    });
    rememberExit(ref, exit);
    return ref;
  } finally {
    await output.close();
  }
}

export async function processState(ref: ProcessRef): Promise<ProcessState> {
  if (await aliveScope(processTable(), ref)) return { alive: true };
  // The exit of an unreferenced child does not keep Node running while we wait for it.
  const keepRunning = setInterval(() => {}, 1000);
  const exit = await Promise.resolve(exits.get(exitKey(ref))).finally(() => clearInterval(keepRunning));
  return { alive: false, ...(exit ?? UNKNOWN_EXIT) };
}

export async function signal(ref: ProcessRef, name: 'SIGTERM' | 'SIGKILL'): Promise<boolean> {
  const table = processTable();
  if (ref.pid === process.pid || ref.pid === table.get(process.pid)?.group) return false;
  const scope = await aliveScope(table, ref);
  if (!scope) return false;
  try {
    return process.kill(scope === 'group' ? -ref.pid : ref.pid, name);
  } catch (error) {
    if (errno(error) === 'ESRCH') return false;
    throw error;
  }
}
