import { isDeepStrictEqual } from 'node:util';
import type { Sockets } from '../../platform/feature.ts';
import { PeriodicTask } from '../../platform/periodic-task.ts';
import type { AuthServices } from './services.ts';

const REVIEW_MS = 2000;

/** A socket keeps the grants that it connected with, so it is closed when they change. */
export function closeOutdatedSockets({ users, credentials, log }: AuthServices, sockets: Sockets): PeriodicTask {
  const viewers = () => [...sockets.of('/').sockets.values()];
  users.on('changed', (name) => {
    for (const viewer of viewers()) if (viewer.data.caller.user === name) viewer.disconnect();
  });

  // Catches changes that raise no event here: `exxc reset-password`, or grants that ended with their installation.
  async function review(): Promise<void> {
    const open = viewers();
    if (open.length === 0) return;
    const current = await credentials.grantsById(open.map(({ data }) => data.caller.credential.id));
    for (const viewer of open) {
      const { credential, grants } = viewer.data.caller;
      if (!isDeepStrictEqual(current.get(credential.id), grants)) viewer.disconnect();
    }
  }
  return new PeriodicTask({
    pauseMs: REVIEW_MS,
    run: review,
    log,
    failureMessage: 'Open sockets could not be reviewed',
  });
}
