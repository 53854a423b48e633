import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { prepareCommand } from './command.ts';
import { openCommandOutput } from './command-output.ts';
import { requireCount } from './errors.ts';
import { readAt } from './files.ts';
import type { Folders } from './folders.ts';
import type { Command, CommandResult } from './host.ts';
import { decodeText } from './log-format.ts';
import { processTable } from './process-table.ts';

const MAX_OUTPUT_BYTES = 64 * 1024;
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
/** Something that the command left in the background may hold its output open for ever. */
const DRAIN_MS = 250;

/** Resolves when it has ended. What it leaves in the background lives on, unless the time limit ended it. */
function ended(child: ChildProcess, timeoutMs: number): Promise<Omit<CommandResult, 'output'>> {
  return new Promise((resolve, reject) => {
    let timedOut = false;
    const timer = setTimeout(
      () => {
        timedOut = true;
        try {
          process.kill(-Number(child.pid), 'SIGKILL');
        } catch (error) {
          reject(error);
        }
      },
      Math.min(timeoutMs, MAX_TIMEOUT_MS),
    );
    child.once('exit', (exitCode) => {
      clearTimeout(timer);
      resolve({ exitCode, timedOut: timedOut && exitCode === null });
    });
  });
}

export async function runCommand(folders: Folders, command: Command, timeoutMs: number): Promise<CommandResult> {
  // Refuses a platform that has no process groups.
  processTable();
  requireCount('timeoutMs', timeoutMs);
  const { program, options } = await prepareCommand(folders, command);
  if (command.ofSite) {
    const file = await openCommandOutput(folders, command.outputFile);
    try {
      const before = (await file.stat()).size;
      const child = spawn(program, command.args, { ...options, stdio: ['ignore', file.fd, file.fd] });
      await once(child, 'spawn');
      const result = await ended(child, timeoutMs);
      const from = Math.max(before, (await file.stat()).size - MAX_OUTPUT_BYTES);
      return { ...result, output: decodeText(await readAt(file, from, MAX_OUTPUT_BYTES)) };
    } finally {
      await file.close();
    }
  }

  const child = spawn(program, command.args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  await once(child, 'spawn');
  const closed = new Promise((resolve) => child.once('close', resolve));
  const streams = [child.stdout, child.stderr];
  let output = Buffer.alloc(0);
  for (const stream of streams) {
    stream.on('data', (bytes: Buffer) => {
      output = Buffer.concat([output, bytes]).subarray(-MAX_OUTPUT_BYTES);
    });
  }
  const result = await ended(child, timeoutMs);
  const timer = setTimeout(() => {
    for (const stream of streams) setImmediate(() => stream.destroy());
  }, DRAIN_MS);
  await closed;
  clearTimeout(timer);
  return { ...result, output: decodeText(output) };
}
