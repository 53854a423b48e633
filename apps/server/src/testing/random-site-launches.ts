import { execFileSync, spawn } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { LauncherSetting } from '@exx/contract';
import { SANDBOX_PROCESS, standInArgv } from '@exx/sandbox';
import type { Bystander, HandStart, ServerPlan } from './random-site-plan.ts';

export interface LaidOutServer extends Pick<ServerPlan, 'kind'> {
  root: string;
  folder: string;
  path: string;
}

const quoted = (words: string[]) => words.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ');

function commandOf({ root, kind, path }: LaidOutServer, form: HandStart): string {
  const option = kind === 'RpcServerC' ? [`CFG=${path}`] : ['-propertyfile', path];
  const otherProgram = [process.execPath, SANDBOX_PROCESS, 'server', kind];
  const forms: Partial<Record<HandStart, string[]>> = {
    property: standInArgv(root, kind, [`-Dentirex.server.properties=${path}`]),
    'default file': standInArgv(root, kind),
    unrecognised: [...otherProgram, ...option],
    invisible: otherProgram,
  };
  return quoted(forms[form] ?? standInArgv(root, kind, option));
}

/**
 * Runs a script as if from a terminal that has since closed, because a living parent would be taken for a supervisor.
 */
function runOrphaned(script: string, cwd: string): void {
  spawn('/bin/sh', ['-c', '/bin/sh -c "$0" &', script], { cwd, detached: true, stdio: 'ignore' });
}

export function startByHand(server: LaidOutServer, form: HandStart): void {
  const command = commandOf(server, form);
  runOrphaned(form === 'wrapper' ? `${command}; exit $?` : `exec ${command}`, server.folder);
}

export function startPair(first: LaidOutServer, second: LaidOutServer): void {
  const inBackground = `(cd ${quoted([first.folder])} && exec ${commandOf(first, 'option')}) &`;
  runOrphaned(`${inBackground} exec ${commandOf(second, 'option')}`, second.folder);
}

/** Starts a bystander and returns its process id. It ends at the first signal, which reveals that one was sent. */
export function startBystander({ folder, path }: LaidOutServer, bystander: Bystander): number {
  const options = { cwd: folder, detached: true, stdio: ['pipe' as const, 'ignore' as const, 'ignore' as const] };
  if (bystander === 'tail') return Number(spawn('tail', ['-f', path], options).pid);
  const property = bystander === 'java' ? [] : [`-Dentirex.server.properties=${path}`];
  const args = ['-c', 'read line', ...property, '-jar', 'report.jar'];
  return Number(spawn('/bin/sh', args, { ...options, argv0: 'java' }).pid);
}

/** The file `state` is empty while the loop decides, so that a stop cannot miss a start that is under way. */
const supervisorScript = (command: string) => `cd "$(dirname "$0")" || exit 1
status() { until read -r pid <state; do sleep 0.01; done 2>/dev/null; }
case $1 in
  loop)
    while :; do
      : >state
      if [ -f wanted ]; then ${command} & echo $! >state; wait $!; fi
      echo 0 >state
      sleep 0.1
    done ;;
  start) : >wanted ;;
  stop) rm -f wanted; while status; [ "$pid" != 0 ]; do kill "$pid"; sleep 0.05; done ;;
  status) status; echo "$pid" ;;
esac
`;

/** Starts the server under a supervisor that respawns it, and returns the supervisor's process id and commands. */
export function startSupervised(server: LaidOutServer): { pid: number; launcher: LauncherSetting } {
  const script = join(server.folder, 'supervisor.sh');
  writeFileSync(script, `#!/bin/sh\n${supervisorScript(commandOf(server, 'option'))}`, { mode: 0o755 });
  execFileSync(script, ['start']);
  const { pid } = spawn(script, ['loop'], { cwd: server.folder, detached: true, stdio: 'ignore' });
  const commands = { start: [script, 'start'], stop: [script, 'stop'], status: [script, 'status'] };
  return { pid: Number(pid), launcher: { type: 'commands', ...commands, timeoutSeconds: 30 } };
}
