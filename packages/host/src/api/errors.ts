import { HostError, type HostErrorCode } from './host.ts';

const CAUSES: Record<string, [HostErrorCode, string]> = {
  ENOENT: ['not-found', 'no such file or folder'],
  ENOTDIR: ['not-found', 'a part of the path is not a folder'],
  EACCES: ['denied', 'permission denied'],
  EPERM: ['denied', 'operation not permitted'],
  EROFS: ['denied', 'the file system is read-only'],
  ENOSPC: ['no-space', 'the disk is full'],
  EDQUOT: ['no-space', 'the disk quota is used up'],
  EFBIG: ['no-space', 'the limit on file size is reached'],
  ENOTEMPTY: ['conflict', 'the folder is not empty'],
  ELOOP: ['failed', 'too many levels of links'],
  ENAMETOOLONG: ['failed', 'the name is too long'],
};

export function errno(error: unknown): string {
  return (error as NodeJS.ErrnoException | null)?.code ?? '';
}

/** A `catch` handler that returns null if the file does not exist, and rethrows any other error. */
export function nullIfMissing(error: unknown): null {
  if (['ENOENT', 'ENOTDIR'].includes(errno(error))) return null;
  throw error;
}

export function toHostError(action: string, error: unknown): HostError {
  const message = error instanceof Error ? error.message : String(error);
  const [code, cause] = CAUSES[errno(error)] ?? [error instanceof HostError ? error.code : 'failed', message];
  return new HostError(code, `Cannot ${action}: ${cause}`);
}

/** Every failure of `work` becomes a HostError that reads "Cannot ACTION: CAUSE". */
export async function withHostError<T>(action: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw toHostError(action, error);
  }
}

export function assertNonNegativeInteger(name: string, value: number): void {
  if (!Number.isSafeInteger(value) || value < 0) {
    throw new HostError('failed', `${name} must be a whole number of 0 or more, not ${value}`);
  }
}
