import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { writePrivateFile } from './private-file.ts';

const IV_BYTES = 12;
const TAG_BYTES = 16;

export function createKey(keyFile: string): void {
  if (!existsSync(keyFile)) writePrivateFile(keyFile, `${randomBytes(32).toString('base64')}\n`);
}

export function readKey(keyFile: string): Buffer {
  if (!existsSync(keyFile)) {
    throw new Error(
      `${keyFile} is missing, and the database's secrets open with no other key. Put it back, or use exxc restore.`,
    );
  }
  const key = Buffer.from(readFileSync(keyFile, 'utf8'), 'base64');
  if (key.length !== 32) throw new Error(`${keyFile} does not hold a 256-bit key. Restore it from a backup.`);
  return key;
}

/** Encrypts what the database must keep secret, under a key that lives outside it. */
export class Vault {
  readonly #keyFile: string;
  readonly #sealKey: Buffer;
  readonly #digestKey: Buffer;

  constructor(keyFile: string) {
    const key = readKey(keyFile);
    const derive = (purpose: string) => Buffer.from(hkdfSync('sha256', key, '', purpose, 32));
    this.#keyFile = keyFile;
    this.#sealKey = derive('seal');
    this.#digestKey = derive('digest');
  }

  seal(text: string): string {
    const iv = randomBytes(IV_BYTES);
    const cipher = createCipheriv('aes-256-gcm', this.#sealKey, iv);
    return Buffer.concat([iv, cipher.update(text, 'utf8'), cipher.final(), cipher.getAuthTag()]).toString('base64');
  }

  open(sealed: string): string {
    const bytes = Buffer.from(sealed, 'base64');
    try {
      const cipher = createDecipheriv('aes-256-gcm', this.#sealKey, bytes.subarray(0, IV_BYTES));
      cipher.setAuthTag(bytes.subarray(-TAG_BYTES));
      return Buffer.concat([cipher.update(bytes.subarray(IV_BYTES, -TAG_BYTES)), cipher.final()]).toString('utf8');
    } catch {
      throw new Error(
        `Stored secrets do not open with ${this.#keyFile}. Restore the key that belongs to this database.`,
      );
    }
  }

  /** A keyed hash, which identifies content without letting anyone test guesses at the secrets in it. */
  digest(content: string | Uint8Array): string {
    return createHmac('sha256', this.#digestKey).update(content).digest('hex').slice(0, 32);
  }
}
