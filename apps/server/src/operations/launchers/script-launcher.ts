import { posix } from 'node:path';
import { launchArguments } from '@exx/config';
import { HostUnreachable } from '@exx/host/remote';
import { startOutputOf, workFolderOf } from '../../estate/instances/instance-paths.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { proposalFor } from '../../estate/ownership/launcher-proposals.ts';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import { endProcesses } from './end-processes.ts';
import type { Launcher, LauncherServices } from './launcher.ts';
import {
  dropsArguments,
  filesNamedBy,
  instanceCopyOf,
  nameMatchesFile,
  readScript,
  takesBrokerId,
} from './script-text.ts';

/** Throws unless the instance has a script that can be run. */
export async function startScriptOf(
  { installations }: LauncherServices,
  { row, managed }: InstanceState,
): Promise<string> {
  const { name, startScript } = row;
  if (!startScript) {
    throw conflict(
      managed
        ? `${name} has no start script. Set one under Administration.`
        : `${name} is observed: start it on its own host, or give it a start command under Administration.`,
    );
  }
  const script = await installations.host(row.installation).stat(startScript);
  if (!script) throw conflict(`The start script ${startScript} does not exist.`);
  if (!script.executable) throw conflict(`The start script ${startScript} is not executable. Run chmod +x on it.`);
  return startScript;
}

/** Throws if the process was started by a supervisor or as another user, which the start script cannot reproduce. */
function assertScriptCanReplaceStart({ run, formerRun, row }: InstanceState): void {
  const { userId, supervisor } = (run ?? formerRun)?.foreignStart ?? {};
  const verb = run ? 'runs' : 'last ran';
  const hint = run ? '' : ' If that is over, save its launcher again under Administration.';
  // etbsrv is exempt: there is no evidence that it restarts a broker, or objects to one that it did not start.
  if (supervisor && supervisor.type !== 'etbsrv') {
    const { reason } = proposalFor(supervisor);
    throw conflict(
      `${row.name} ${verb} under a supervisor, beside which its start script would start a second copy. ${reason}${hint}`,
    );
  }
  if (userId !== undefined) {
    throw conflict(
      `${row.name} ${verb} as the user with ID ${userId}, and its start script would run as another. Give it the commands launcher under Administration, with commands that start it as that user, or run an agent as that user.${hint}`,
    );
  }
}

/** Runs a start script in a process group of its own, and signals what is proven to be the instance. */
export function scriptLauncher(services: LauncherServices, instance: InstanceState): Launcher {
  const { installations, surveys, timeouts } = services;
  const { row, kind } = instance;
  const host = installations.host(row.installation);

  /** Throws if the script's text shows that it would start something else. */
  async function assertScriptStartsInstance(script: string, root: string): Promise<void> {
    const text = await readScript(host, script);
    const brokerId = takesBrokerId(script, text);
    // A script that only perhaps takes a broker ID may be tried, unless that means stopping a running broker that the
    // console did not start.
    if (brokerId === 'yes' || (brokerId === 'perhaps' && instance.run && instance.run.startedAt === null)) {
      throw conflict(
        `${script} takes a broker ID, not an attribute file. Give ${row.name} the commands launcher under Administration, with the preset etbstart.`,
      );
    }
    if (!text || !kind.program || !dropsArguments(text)) return;
    const places = { script: posix.resolve(root, script), workFolder: posix.resolve(root, workFolderOf(instance)) };
    const namedFiles = filesNamedBy(text, kind.program, places);
    const list = surveys.of(row.installation);
    const ownFiles = [posix.resolve(root, row.configFile ?? ''), list?.realFile(row.configFile) ?? ''];
    const otherFiles = (list?.programs ?? []).flatMap(({ file }) => (file && !ownFiles.includes(file) ? file : []));
    const isOwn = (name: string) =>
      // The script may reach the installation through another link.
      name.endsWith(`/${row.configFile}`) ||
      ownFiles.includes(name) ||
      (ownFiles.some((file) => nameMatchesFile(name, file)) && !otherFiles.some((file) => nameMatchesFile(name, file)));
    if (namedFiles.length === 0 || namedFiles.some(isOwn)) return;
    throw conflict(
      `${script} runs with ${namedFiles[0]?.replaceAll('*', '…')} and drops its arguments, so it would start that server instead of ${row.name}. Copy it to ${instanceCopyOf(script)}, put "$@" in place of that file's option, and choose the copy under Administration.`,
    );
  }

  async function buildLaunch(traceLevel?: number) {
    const program = await startScriptOf(services, instance);
    const { root } = await host.describe();
    const args = launchArguments(kind, { configFile: posix.resolve(root, row.configFile ?? ''), traceLevel });
    return { root, launch: { program, args, cwd: workFolderOf(instance), outputFile: startOutputOf(instance) } };
  }

  return {
    stopsByCommand: false,

    async checkStart() {
      const { root, launch } = await buildLaunch();
      assertScriptCanReplaceStart(instance);
      await assertScriptStartsInstance(launch.program, root);
      await host.checkCommand(launch).catch((error: unknown) => {
        if (error instanceof HostUnreachable) throw error;
        const remedy = messageOf(error).includes(launch.outputFile)
          ? ' Let the console write to that file or its folder.'
          : '';
        throw conflict(`${messageOf(error)}.${remedy}`);
      });
    },
    checkStop: async () => {},

    start: async ({ traceLevel }) => host.start((await buildLaunch(traceLevel)).launch),
    stop: (targets, progress) => endProcesses(host, targets, timeouts.terminateMs, progress),
    find: async () => null,
  };
}
