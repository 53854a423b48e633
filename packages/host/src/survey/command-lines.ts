import { basename } from 'node:path';
import { statusOf } from '../process-table/linux-details.ts';
import type { ProcessEntry, ProcessTable } from '../process-table/process-table.ts';

/** A young process is read every time, because a start script soon replaces itself with its server. */
const YOUNG_MS = 10_000;
const CACHE_MS = 60_000;
const CONCURRENT_READS = 16;

export interface CommandLine extends ProcessEntry {
  /** The name of the program, or of the script that an interpreter runs. */
  name: string;
  /** The name of the executable, which for a script is its interpreter. */
  program: string;
  args: string[];
  innerPid: number | undefined;
}

let cache = new Map<string, { line: CommandLine; readAt: number }>();

function nameOf({ kernelName }: ProcessEntry, [program = '', script = '']: string[]): string {
  // The kernel names a script's process after the script, and puts the interpreter before it in the arguments.
  const isScript = kernelName !== '' && basename(script).slice(0, 15) === kernelName;
  return isScript ? basename(script) : basename(program) || kernelName;
}

/** Every living process, by id. */
export async function commandLines(table: ProcessTable): Promise<Map<number, CommandLine>> {
  const entries = table.all().filter(({ zombie, inKernel }) => !zombie && !inKernel);
  const now = table.now();
  const current: typeof cache = new Map();

  async function read(entry: ProcessEntry): Promise<void> {
    const key = `${entry.pid} ${entry.startedAt} ${entry.kernelName}`;
    const old = cache.get(key);
    if (old && old.readAt - entry.startedAt > YOUNG_MS && now - old.readAt < CACHE_MS) {
      return void current.set(key, { ...old, line: { ...old.line, ...entry } });
    }
    const args = await table.args(entry.pid);
    const { innerPid } = old?.line ?? (await statusOf(entry.pid));
    const names = { name: nameOf(entry, args), program: basename(args[0] ?? '') };
    current.set(key, { line: { ...entry, ...names, args: args.slice(1), innerPid }, readAt: now });
  }

  for (let done = 0; done < entries.length; done += CONCURRENT_READS) {
    await Promise.all(entries.slice(done, done + CONCURRENT_READS).map(read));
  }
  cache = current;
  return new Map([...current.values()].map(({ line }) => [line.pid, line]));
}

/** Lists the ancestors of a process, beginning with its parent. */
export function ancestorsOf(lines: Map<number, CommandLine>, { parent }: CommandLine): CommandLine[] {
  // The table is not read in one instant, so parents could form a loop.
  const ancestors = new Set<CommandLine>();
  for (let up = lines.get(parent); up && !ancestors.has(up); up = lines.get(up.parent)) ancestors.add(up);
  return [...ancestors];
}

/** The value of the first of these options that is given. */
export function optionValue(args: string[], options: string[]): string | undefined {
  for (const option of options) {
    const joined = option.endsWith('=');
    const at = joined ? args.findLastIndex((arg) => arg.startsWith(option)) : args.lastIndexOf(option);
    const value = at < 0 ? undefined : joined ? args[at]?.slice(option.length) : args[at + 1];
    if (value) return value;
  }
  return undefined;
}

export async function environmentVariable(table: ProcessTable, pid: number, name: string): Promise<string | undefined> {
  return optionValue(await table.environment(pid), [`${name}=`]);
}
