import { assertNonNegativeInteger, toHostError } from '../api/errors.ts';
import { type Host, HostError, type LogEvent } from '../api/host.ts';
import type { AllowedFolders } from '../files/allowed-folders.ts';
import { LogReader } from './log-reader.ts';

/** Keeps one reader for each followed path, for as long as it has followers. */
export function createLogFollower(folders: AllowedFolders): Pick<Host, 'followLog' | 'close'> {
  const readers = new Map<string, LogReader>();
  const closing = new Set<Promise<void>>();
  let closed = false;

  function release(path: string, reader: LogReader): void {
    readers.delete(path);
    const done = reader.close().finally(() => closing.delete(done));
    closing.add(done);
  }

  return {
    followLog(path, from, listener, fileId) {
      function deliver(event: LogEvent): void {
        try {
          listener(event);
        } catch (error) {
          // A listener that throws must not keep the other followers from getting their lines.
          process.emitWarning(`A follower of ${path} failed: ${error}`);
        }
      }
      try {
        if (closed) throw new HostError('failed', 'the host is closed');
        assertNonNegativeInteger('the offset', from);
      } catch (error) {
        const timer = setImmediate(deliver, { type: 'error', message: toHostError(`follow ${path}`, error).message });
        return () => clearImmediate(timer);
      }
      const absolute = folders.absolute(path);
      const reader = readers.get(absolute) ?? new LogReader(folders, absolute);
      const follower = { from, fileId, deliver };
      readers.set(absolute, reader);
      reader.add(follower);
      return () => {
        reader.remove(follower);
        if (reader.idle && readers.get(absolute) === reader) release(absolute, reader);
      };
    },

    async close() {
      closed = true;
      for (const [path, reader] of readers) release(path, reader);
      await Promise.all(closing);
    },
  };
}
