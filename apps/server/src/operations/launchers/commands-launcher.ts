import type { LauncherSetting } from '@exx/contract';
import type { Command, CommandResult } from '@exx/host';
import { HostUnreachable } from '@exx/host/remote';
import { startOutputOf } from '../../estate/instances/instance-paths.ts';
import type { InstanceState, LauncherReport } from '../../estate/instances/instance-state.ts';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import { endProcesses, filterAlive, haveEnded } from './end-processes.ts';
import type { Launcher, LauncherServices } from './launcher.ts';

export type LauncherCommands = Extract<LauncherSetting, { type: 'commands' }>;

const MAX_OUTPUT_CHARACTERS = 500;
/** A status command runs again and again, and must not hold up the checks of other instances. */
const LONGEST_STATUS_SECONDS = 15;

export const siteCommand = ([program = '', ...args]: string[]): Command => ({ program, args, cwd: '.', ofSite: true });

export function commandFailure(role: string, { exitCode, timedOut, output }: CommandResult, seconds: number): string {
  const how = timedOut ? `did not end within ${seconds} s` : `failed${exitCode ? ` with exit code ${exitCode}` : ''}`;
  return `The ${role} command ${how}. ${output.trim().slice(-MAX_OUTPUT_CHARACTERS)}`.trim();
}

/**
 * Interprets a status command's result. If the last line is just a number, that is the process ID, whatever the exit
 * code. Earlier lines are ignored, because they may be warnings.
 */
export function parseStatusResult(result: CommandResult, seconds: number): LauncherReport {
  const { exitCode, output } = result;
  // A shell ends with 126 or 127 for a program that it cannot run.
  if (exitCode === null || exitCode === 126 || exitCode === 127)
    return { error: commandFailure('status', result, seconds) };
  const pid = /(?:^|\n)[ \t]*(\d{1,9})\s*$/.exec(output)?.[1];
  if (pid === undefined) return { running: exitCode === 0 };
  return Number(pid) > 1 ? { running: true, pid: Number(pid) } : { running: false };
}

/** Leaves the site's supervisor in charge, by running the commands that an administrator would type. */
export function commandsLauncher(
  { installations, timeouts }: LauncherServices,
  instance: InstanceState,
  commands: LauncherCommands,
): Launcher {
  const host = installations.host(instance.row.installation);
  const { timeoutSeconds } = commands;
  const run = (words: string[]) =>
    host.run({ ...siteCommand(words), outputFile: startOutputOf(instance) }, timeoutSeconds * 1000);

  async function check(role: string, words: string[] | null): Promise<void> {
    if (!words) return;
    await host.checkCommand(siteCommand(words)).catch((error: unknown) => {
      if (error instanceof HostUnreachable) throw error;
      throw conflict(`The ${role} command of ${instance.row.name} cannot be run. ${messageOf(error)}`);
    });
  }

  return {
    stopsByCommand: commands.stop !== null,
    checkStart: () => check('start', commands.start),
    checkStop: () => check('stop', commands.stop),

    async start(_, { step }) {
      step(`Running ${commands.start.join(' ')}`);
      const result = await run(commands.start);
      if (result.exitCode !== 0) throw new Error(commandFailure('start', result, timeoutSeconds));
      return null;
    },

    async stop(targets, progress) {
      if (!commands.stop) return endProcesses(host, targets, timeouts.terminateMs, progress);
      progress.step(`Running ${commands.stop.join(' ')}`);
      const result = await run(commands.stop);
      const failure = result.exitCode === 0 ? null : commandFailure('stop', result, timeoutSeconds);
      // Many supervisors complain when asked to stop what has ended already.
      if (await haveEnded(host, targets.processes, failure ? 0 : timeouts.terminateMs, progress.signal)) {
        if (result.timedOut) throw new Error(`${failure}`);
        return void (failure && progress.step(failure));
      }
      const pids = (await filterAlive(host, targets.processes)).map(({ pid }) => pid);
      const outcome = `Process ${pids.join(', ')} still runs. If its supervisor did not start it, end it on its host.`;
      throw new Error(`${failure ?? 'The stop command has ended.'} ${outcome}`);
    },

    async find() {
      if (!commands.status) return null;
      const seconds = Math.min(timeoutSeconds, LONGEST_STATUS_SECONDS);
      return host.run(siteCommand(commands.status), seconds * 1000).then(
        (result) => parseStatusResult(result, seconds),
        (error: unknown) => {
          if (error instanceof HostUnreachable) throw error;
          return { error: `The status command cannot be run. ${messageOf(error)}.` };
        },
      );
    },
  };
}
