import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { conflict, messageOf } from '../../platform/errors/refusal.ts';
import type { LogSource } from '../logs/log-files.ts';
import type { SafeLogReader } from '../logs/safe-log-reader.ts';
import { unlessCancelled, type ZipEntry } from './zip.ts';

const BLOCK_BYTES = 1024 * 1024;

/**
 * Streams a log up to the size that it had when it was opened. Otherwise the download of a busy log would never end.
 */
async function openLog(logReader: SafeLogReader, source: LogSource) {
  async function read(from: number, length: number) {
    const block = await source.host.readBytes(source.path, from, length);
    await logReader.checkFile(source, block.fileId);
    return block;
  }
  logReader.checkName(source);
  const first = await read(0, BLOCK_BYTES);
  async function* blocks(): AsyncGenerator<Uint8Array> {
    yield first.bytes;
    for (let offset = first.bytes.length; offset < first.size; ) {
      const { bytes, fileId } = await read(offset, Math.min(BLOCK_BYTES, first.size - offset));
      if (fileId !== first.fileId || bytes.length === 0) throw conflict('The log was rotated during the download.');
      offset += bytes.length;
      yield bytes;
    }
  }
  return { size: first.size, content: blocks() };
}

export async function sendLog(logReader: SafeLogReader, source: LogSource, response: Response): Promise<void> {
  const { size, content } = await openLog(logReader, source);
  response.attachment(posix.basename(source.path).replace(/[\p{C}"\\]/gu, '_'));
  response.type('application/octet-stream').set('Content-Length', String(size));
  await pipeline(content, response).catch(unlessCancelled);
}

export async function* archiveEntries(logReader: SafeLogReader, sources: LogSource[]): AsyncGenerator<ZipEntry> {
  const problems: string[] = [];
  for (const source of sources) {
    try {
      const fileInfo = await source.host.stat(source.path);
      if (!fileInfo) continue;
      const { content } = await openLog(logReader, source);
      yield { path: [posix.basename(source.path)], content, modifiedAt: fileInfo.modifiedAt };
    } catch (error) {
      problems.push(`${messageOf(error)}\n`);
    }
  }
  if (problems.length > 0) yield { path: ['LEFT-OUT.txt'], content: problems.join('') };
}
