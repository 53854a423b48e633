import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { constants } from 'node:fs';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { assertNonNegativeInteger } from '../api/errors.ts';
import type { Command, CommandResult } from '../api/host.ts';
import type { AllowedFolders } from '../files/allowed-folders.ts';
import { readAt } from '../files/files.ts';
import { decodeText } from '../logs/log-format.ts';
import { processTable } from '../process-table/process-table.ts';
import { prepareCommand } from './prepare-command.ts';

const MAX_OUTPUT_BYTES = 64 * 1024;
const MAX_TIMEOUT_MS = 2 ** 31 - 1;
/** The wait for remaining output is limited, because a background process may hold the pipes open for ever. */
const DRAIN_MS = 250;

/** Resolves when the child exits. Its background processes live on, unless the time limit kills the whole group. */
function waitForExit(child: ChildProcess, timeoutMs: number): Promise<Omit<CommandResult, 'output'>> {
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

export async function runCommand(folders: AllowedFolders, command: Command, timeoutMs: number): Promise<CommandResult> {
  // This call throws on a platform that has no process groups.
  processTable();
  assertNonNegativeInteger('timeoutMs', timeoutMs);
  const { program, options } = await prepareCommand(folders, command);
  if (command.ofSite) {
    const file = await openCommandOutput(folders, command.outputFile);
    try {
      const before = (await file.stat()).size;
      const child = spawn(program, command.args, { ...options, stdio: ['ignore', file.fd, file.fd] });
      await once(child, 'spawn');
      const result = await waitForExit(child, timeoutMs);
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
  const result = await waitForExit(child, timeoutMs);
  const timer = setTimeout(() => {
    for (const stream of streams) setImmediate(() => stream.destroy());
  }, DRAIN_MS);
  await closed;
  clearTimeout(timer);
  return { ...result, output: decodeText(output) };
}

/**
 * Opens the output of a site's command. It is a file and not a pipe, because closing a pipe would kill a daemon that
 * the command leaves behind. If `path` cannot be used, an unlinked temporary file takes its place.
 */
async function openCommandOutput(folders: AllowedFolders, path: string | undefined): Promise<FileHandle> {
  const { O_RDWR, O_APPEND, O_CREAT } = constants;
  const named = path && (await folders.open(path, O_RDWR | O_APPEND | O_CREAT).catch(() => null));
  if (named) return named;
  const temporary = join(tmpdir(), `exxc-output-${randomBytes(8).toString('hex')}`);
  const file = await open(temporary, 'ax+', 0o600);
  await unlink(temporary);
  return file;
}
