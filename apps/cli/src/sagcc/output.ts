import { once } from 'node:events';
import { lstat, rename, rm, writeFile } from 'node:fs/promises';
import { ExitError } from '../remote/exit.ts';

type Content = string | AsyncIterable<Uint8Array>;

/** Remarks go to standard error, so that they stay out of what a script reads. */
export const printNote = (text: string): void => void process.stderr.write(`exxc: ${text}\n`);

async function save(file: string, content: Content): Promise<void> {
  const former = await lstat(file).catch(() => undefined);
  // A link or device must not be replaced.
  if (former && !former.isFile()) return writeFile(file, content);
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    await writeFile(temporary, content, { mode: former?.mode, flag: 'wx' });
    await rename(temporary, file);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Writes to `file`, which a failure leaves unchanged, or to standard output if there is none. */
export async function writeOutput(content: Content, file?: string): Promise<void> {
  if (file !== undefined && file !== '-') {
    return save(file, content).catch((error: Error) => {
      throw error instanceof ExitError ? error : new Error(`Cannot write ${file}: ${error.message.split(',')[0]}.`);
    });
  }
  for await (const chunk of typeof content === 'string' ? [content] : content) {
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
  }
}
