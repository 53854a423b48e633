import { Readable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import type { Response } from 'express';
import { ZipFile } from 'yazl';

export interface ZipEntry {
  /** Folders, then the file's name. */
  path: string[];
  content: string | AsyncIterable<Uint8Array>;
  modifiedAt?: number;
}

/** Replaces the characters that could keep a name from unpacking as a single path segment on some system. */
const safeName = (name: string) => name.replace(/[^\p{L}\p{N}_.@+-]|^\.|\.$/gu, '_');

/** A `catch` handler that ignores the error of a download that the user has cancelled. */
export function unlessCancelled(error: NodeJS.ErrnoException): void {
  if (error.code !== 'ERR_STREAM_PREMATURE_CLOSE') throw error;
}

/**
 * Streams a zip file, taking each entry only when the one before has been sent. A failure cuts the connection, so that
 * a partial archive never looks complete.
 */
export async function sendZip(response: Response, name: string, entries: AsyncIterable<ZipEntry>): Promise<void> {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const taken = new Set<string>();
  let current: Readable | undefined;

  function unique(path: string, copy = 1): string {
    const candidate = copy === 1 ? path : `${path}~${copy}`;
    if (taken.has(candidate.toLowerCase())) return unique(path, copy + 1);
    taken.add(candidate.toLowerCase());
    return candidate;
  }

  async function fill(): Promise<void> {
    for await (const { path, content, modifiedAt = Date.now() } of entries) {
      if (output.destroyed) return;
      current = Readable.from(typeof content === 'string' ? [Buffer.from(content)] : content, { objectMode: false });
      zip.addReadStream(current, unique(path.map(safeName).join('/')), { mtime: new Date(modifiedAt), mode: 0o100600 });
      await finished(current);
    }
    zip.end();
  }

  zip.on('error', (error) => output.destroy(error));
  response.attachment(`${safeName(name)}.zip`);
  const filling = fill().catch((error) => void output.destroy(error));
  try {
    await pipeline(output, response).catch(unlessCancelled);
  } finally {
    current?.destroy();
    await filling;
  }
}
