import { existsSync } from 'node:fs';
import type { Supervisor } from '../api/process-survey.ts';
import { joinUnresolved } from '../files/allowed-folders.ts';
import type { ProcessTable } from '../process-table/process-table.ts';
import { ancestorsOf, type CommandLine, environmentVariable, optionValue } from './command-lines.ts';

/** Matches programs that may stand between a supervisor and its server. A script is matched by its interpreter. */
const WRAPPER = /^((ba|da|k|z|c|tc)?sh|su|sudo|runuser|env|nohup)$/;
const SUPERVISORS: Record<string, Supervisor['type']> = {
  supervisord: 'supervisord',
  runsv: 'runit',
  etbsrv: 'etbsrv',
  's6-supervise': 'other',
  supervise: 'other',
  'supervise-daemon': 'other',
};

export interface SurveyContext {
  table: ProcessTable;
  lines: Map<number, CommandLine>;
  controlGroupOf(pid: number): Promise<string>;
  /** The processes that match a signature, each with its config file. */
  programs: Map<CommandLine, string | null>;
}

const isWrapper = ({ name, program }: CommandLine) => WRAPPER.test(program) && !Object.hasOwn(SUPERVISORS, name);

/** The unit or container that a control group's path names. */
export function ownerOfControlGroup(path: string): Supervisor | null {
  const [, engine, container] = /\b(docker|libpod)[-/]([0-9a-f]{12})[0-9a-f]{52}/.exec(path) ?? [];
  if (container) {
    const type = engine === 'docker' ? 'docker' : 'podman';
    return { type, program: type, subject: container };
  }
  const unit = /\/([^/]+\.service)$/.exec(path)?.[1];
  if (!unit || unit.startsWith('user@')) return null;
  return { type: path.includes('/user@') ? 'systemd-user' : 'systemd', program: 'systemd', subject: unit };
}

async function supervisordDetails({ table }: SurveyContext, line: CommandLine, supervisord: CommandLine) {
  const name = await environmentVariable(table, line.pid, 'SUPERVISOR_PROCESS_NAME');
  const group = await environmentVariable(table, line.pid, 'SUPERVISOR_GROUP_NAME');
  const given = optionValue(supervisord.args, ['-c', '--configuration', '--configuration=']);
  const file = given && joinUnresolved(await table.cwd(supervisord.pid), given);
  // Without its config file, the control program would reach another supervisord.
  if (!name || (file && !existsSync(file))) return { subject: null };
  return { subject: group && group !== name ? `${group}:${name}` : name, ...(file && { configFile: file }) };
}

/** Finds the supervisor that would restart this process, and that should be asked to stop it. */
export async function supervisorOf(context: SurveyContext, line: CommandLine): Promise<Supervisor | null> {
  const { table, lines, programs, controlGroupOf } = context;
  const ancestors = ancestorsOf(lines, line);
  // After `A & exec B`, the server B stands where the script was.
  const parentAt = ancestors.findIndex((ancestor) => !isWrapper(ancestor) && !programs.has(ancestor));
  const wrappers = parentAt < 0 ? ancestors : ancestors.slice(0, parentAt);
  const top = wrappers.at(-1) ?? line;
  const isBelowTop = (other: CommandLine) => other === top || ancestorsOf(lines, other).includes(top);
  const others = [...programs].flatMap(([other, file]) => (other !== line && file !== programs.get(line) ? other : []));

  const group = await controlGroupOf(line.pid);
  const owner = group === (await controlGroupOf(process.pid)) ? null : ownerOfControlGroup(group);
  if (owner && !owner.type.startsWith('systemd')) {
    const groups = await Promise.all(others.map(({ pid }) => controlGroupOf(pid)));
    return groups.includes(group) ? { ...owner, subject: null } : owner;
  }

  const parent = ancestors[parentAt];
  const type = parent && Object.hasOwn(SUPERVISORS, parent.name) ? SUPERVISORS[parent.name] : undefined;
  if (parent && type) {
    const unnamed = { type, program: parent.name, subject: null };
    if (others.some(isBelowTop)) return unnamed;
    if (type === 'supervisord') return { ...unnamed, ...(await supervisordDetails(context, line, parent)) };
    return type === 'runit' ? { ...unnamed, subject: (await table.cwd(parent.pid)) || null } : unnamed;
  }

  // A process that cron, sshd or a boot daemon started is in their unit, so a unit with other processes does not count.
  if (!owner) return null;
  for (const other of lines.values()) {
    if ((await controlGroupOf(other.pid)) === group && !isBelowTop(other)) return null;
  }
  return others.some(isBelowTop) ? { ...owner, subject: null } : owner;
}
