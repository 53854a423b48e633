import { isDeepStrictEqual } from 'node:util';
import type { Sockets } from '../../platform/feature.ts';
import type { Services } from '../../app/services.ts';

const REVIEW_MS = 2000;

/** A socket keeps the grants that it connected with, so it is closed when they change. Returns how to stop. */
export function closeOutdatedSockets({ users, credentials, log }: Services, sockets: Sockets): () => void {
  const viewers = () => [...sockets.of('/').sockets.values()];
  users.on('changed', (name) => {
    for (const viewer of viewers()) if (viewer.data.caller.user === name) viewer.disconnect();
  });

  // For what this process is not told of: `exxc reset-password`, or grants that ended with their installation.
  async function review(): Promise<void> {
    const open = viewers();
    if (open.length === 0) return;
    const current = await credentials.grantsBehind(open.map(({ data }) => data.caller.credential.id));
    for (const viewer of open) {
      const { credential, grants } = viewer.data.caller;
      if (!isDeepStrictEqual(current.get(credential.id), grants)) viewer.disconnect();
    }
  }
  const timer = setInterval(
    () => review().catch((err: unknown) => log.error({ err }, 'Open sockets could not be reviewed')),
    REVIEW_MS,
  );
  return () => clearInterval(timer);
}
