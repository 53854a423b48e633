import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import type { LogSource } from '../logs/log-files.ts';
import type { SafeLogReader } from '../logs/safe-log-reader.ts';
import { unlessCancelled, type ZipEntry } from './zip.ts';

const BLOCK_BYTES = 1024 * 1024;

/** Ends at the size that the file had at first, or a busy log would never end. */
async function openLog(guard: SafeLogReader, source: LogSource) {
  async function read(from: number, length: number) {
    const block = await source.host.readBytes(source.path, from, length);
    await guard.checkFile(source, block.fileId);
    return block;
  }
  guard.checkName(source);
  const first = await read(0, BLOCK_BYTES);
  async function* blocks(): AsyncGenerator<Uint8Array> {
    yield first.bytes;
    for (let at = first.bytes.length; at < first.size; ) {
      const { bytes, fileId } = await read(at, Math.min(BLOCK_BYTES, first.size - at));
      if (fileId !== first.fileId || bytes.length === 0) throw conflict('The log was rotated during the download.');
      at += bytes.length;
      yield bytes;
    }
  }
  return { size: first.size, content: blocks() };
}

export async function sendLog(guard: SafeLogReader, source: LogSource, response: Response): Promise<void> {
  const { size, content } = await openLog(guard, source);
  response.attachment(posix.basename(source.path).replace(/[\p{C}"\\]/gu, '_'));
  response.type('application/octet-stream').set('Content-Length', String(size));
  await pipeline(content, response).catch(unlessCancelled);
}

export async function* archiveEntries(guard: SafeLogReader, sources: LogSource[]): AsyncGenerator<ZipEntry> {
  const problems: string[] = [];
  for (const source of sources) {
    try {
      const facts = await source.host.stat(source.path);
      if (!facts) continue;
      const { content } = await openLog(guard, source);
      yield { path: [posix.basename(source.path)], content, modifiedAt: facts.modifiedAt };
    } catch (error) {
      problems.push(`${messageOf(error)}\n`);
    }
  }
  if (problems.length > 0) yield { path: ['LEFT-OUT.txt'], content: problems.join('') };
}
