import { createReadStream, createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';

/** A backup is one gzip stream, whose checksum covers all of it: a JSON header of this size, then the database. */
const HEADER_BYTES = 4096;
const FORMAT_VERSION = 1;

export const TOKEN_FILE = 'admin.token';

const header = z.object({ createdAt: z.iso.datetime(), key: z.base64().length(44), adminToken: z.string().optional() });
export type BackupHeader = z.infer<typeof header>;

const privateStream = (file: string) => createWriteStream(file, { flags: 'wx', mode: 0o600 });

export async function pack(fields: BackupHeader, database: string, file: string): Promise<void> {
  async function* content() {
    const block = Buffer.alloc(HEADER_BYTES, ' ');
    block.write(JSON.stringify({ exxcBackup: FORMAT_VERSION, ...fields }));
    yield block;
    yield* createReadStream(database);
  }
  await pipeline(content, createGzip(), privateStream(file));
}

function headerOf(block: Buffer, file: string): BackupHeader {
  const text = block.toString();
  const version = Number(/^\{"exxcBackup":(\d+)/.exec(text)?.[1]);
  if (version > FORMAT_VERSION) throw new Error(`${file} is from a newer release.`);
  try {
    return header.parse(JSON.parse(text));
  } catch {
    throw new Error(`${file} is not a backup made by exxc backup.`);
  }
}

export async function unpack(file: string, database: string): Promise<BackupHeader> {
  let block = Buffer.alloc(0);
  async function* afterHeader(chunks: AsyncIterable<Buffer>) {
    for await (const chunk of chunks) {
      const missing = HEADER_BYTES - block.length;
      if (missing > 0) block = Buffer.concat([block, chunk.subarray(0, missing)]);
      // Check the header as soon as it is complete, so that a large unrelated archive does not fill the disk first.
      if (missing > 0 && block.length === HEADER_BYTES) headerOf(block, file);
      yield chunk.subarray(missing);
    }
  }
  await pipeline(createReadStream(file), createGunzip(), afterHeader, privateStream(database)).catch(
    (error: NodeJS.ErrnoException) => {
      if (error.code?.startsWith('Z_')) throw new Error(`${file} is damaged or not a backup (${error.message}).`);
      if (block.length === HEADER_BYTES) headerOf(block, file);
      throw error;
    },
  );
  return headerOf(block, file);
}
