import { type FileHandle, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { AccountingImport } from '@exx/contract';
import pLimit from 'p-limit';
import { conflict, invalid, messageOf } from '../../platform/errors/refusal.ts';
import type { Imports } from './imports.ts';
import type { ReadTask } from './read-accounting.ts';

const IDLE_MS = 600_000;

type Upload = { file: FileHandle; task: ReadTask; idle: NodeJS.Timeout };

/** Collects an upload's pieces in a file without a name, which not even a crash leaves behind. */
export class Uploads {
  readonly #folder: string;
  readonly #imports: Imports;
  readonly #open = new Map<AccountingImport, Upload>();
  readonly #inTurn = pLimit(1);

  constructor(folder: string, imports: Imports) {
    this.#folder = folder;
    this.#imports = imports;
  }

  async begin(entry: AccountingImport, task: ReadTask): Promise<void> {
    const path = join(this.#folder, `accounting-${entry.id}.upload`);
    const file = await open(path, 'w+', 0o600).catch(async (error) => {
      await this.#imports.abandon(entry, messageOf(error));
      throw error;
    });
    await rm(path);
    // If the failure cannot be stored now, the next start records it.
    const expire = () => this.abandon(entry, 'Nothing arrived for 10 minutes. Upload the file again.').catch(() => {});
    this.#open.set(entry, { file, task, idle: setTimeout(expire, IDLE_MS).unref() });
  }

  append(entry: AccountingImport, offset: number, base64: string): Promise<void> {
    return this.#inTurn(async () => {
      const upload = this.#open.get(entry);
      if (!upload) throw conflict(`This import takes no more pieces: its state is "${entry.state}".`);
      if (offset !== entry.position) throw conflict(`The next piece begins at byte ${entry.position}, not ${offset}.`);
      const bytes = Buffer.from(base64, 'base64');
      if (bytes.toString('base64') !== base64) throw invalid({ base64: 'This is not Base64 with padding.' });
      if (offset + bytes.length > entry.size)
        throw invalid({ base64: `The upload was announced with ${entry.size} bytes.` });
      const { file, task, idle } = upload;
      for (let done = 0; done < bytes.length; ) {
        done += (await file.write(bytes, done, bytes.length - done, offset + done)).bytesWritten;
      }
      entry.position += bytes.length;
      idle.refresh();
      if (entry.position < entry.size) return;
      clearTimeout(idle);
      this.#open.delete(entry);
      const read = async (from: number, maxBytes: number) => {
        const { buffer, bytesRead } = await file.read(Buffer.alloc(maxBytes), 0, maxBytes, from);
        return buffer.subarray(0, bytesRead);
      };
      void this.#imports.run(entry, task, read).then(() => file.close());
    });
  }

  async abandon(entry: AccountingImport, problem?: string): Promise<void> {
    await this.#release(entry);
    await this.#imports.abandon(entry, problem);
  }

  async close(): Promise<void> {
    for (const entry of this.#open.keys()) await this.#release(entry);
  }

  #release(entry: AccountingImport): Promise<void> {
    return this.#inTurn(async () => {
      const upload = this.#open.get(entry);
      this.#open.delete(entry);
      clearTimeout(upload?.idle);
      await upload?.file.close();
    });
  }
}
