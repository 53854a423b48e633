import { ApiError, type ClientToServer, type LogItem, type ServerToClient } from '@exx/contract';
import { io, type Socket } from 'socket.io-client';
import type { Remote } from '../remote/connect.ts';
import { ExitError, exitCodes } from '../remote/exit.ts';
import type { LogReader } from './log-reader.ts';
import type { Terminal } from './terminal.ts';

const follow = 'cli';
const RETRY_MS = 500;

const isFinal = (error: unknown) =>
  error instanceof ApiError && error.problem.status >= 400 && error.problem.status < 500;

/**
 * Follows the log from the reader's position. A 4xx error ends it; after any other failure it reconnects and resumes.
 */
export function followLog({ url, token }: Remote, reader: LogReader, { note, signal }: Terminal): Promise<void> {
  const { origin, pathname } = new URL(url);
  const socket: Socket<ServerToClient, ClientToServer> = io(origin, {
    path: `${pathname.replace(/\/$/, '')}/socket.io`,
    auth: { token },
    transports: ['websocket', 'polling'],
    tryAllTransports: true,
    reconnection: false,
    forceNew: true,
  });
  let work = Promise.resolve();
  /** Numbers the connections. Frames of an earlier one are dropped, since the next one sends their lines again. */
  let connection = 0;
  /** True until an item arrives after a connect or a read error. A rotation may have gone unseen in that time. */
  let afterGap = false;
  let away = false;
  let retry: NodeJS.Timeout | undefined;

  async function take(item: LogItem): Promise<void> {
    if (item.type === 'error') {
      afterGap = true;
      return note(item.message);
    }
    if (item.type === 'lines') await reader.print(item);
    else if (item.type === 'skipped') {
      reader.place = { from: item.start, fileId: item.fileId };
      if (!(await reader.catchUp(item.end))) note(`Up to ${item.count} lines are lost: their file is gone.`);
      reader.place = { from: item.end, fileId: item.fileId };
    } else {
      // The console sends the rest of a rotated file only if it was following at the time, so after a gap it is read
      // here.
      const whole = !afterGap || !reader.place.fileId || (await reader.catchUp());
      note(whole ? 'The log was rotated or truncated.' : 'The log was replaced meanwhile; its last lines may be lost.');
      reader.place = { from: 0 };
    }
    afterGap = false;
  }

  return new Promise<void>((resolve, reject) => {
    function lost(cause: unknown): void {
      connection++;
      if (!away) note(`The connection is lost (${cause instanceof Error ? cause.message : cause}). Trying again.`);
      away = true;
      clearTimeout(retry);
      retry = setTimeout(() => socket.disconnect().connect(), RETRY_MS * (1 + Math.random()));
    }
    function inTurn(step: () => Promise<void>): void {
      const own = connection;
      work = work
        .then(() => (own === connection ? step() : undefined))
        .catch((error: unknown) => (isFinal(error) ? reject(error) : void (own === connection && lost(error))));
    }

    socket.on('connect', () =>
      inTurn(async () => {
        afterGap = true;
        const reply = await socket.emitWithAck('log:follow', {
          follow,
          ...reader.params,
          ...reader.place,
          level: reader.level,
        });
        if ('problem' in reply) throw new ApiError(reply.problem);
        if (away) note('Connected again.');
        away = false;
      }),
    );
    socket.on('log:frame', ({ items }) =>
      inTurn(async () => {
        for (const item of items) await take(item);
        // The frame is confirmed after printing, so that a slow reader makes the console skip lines and memory stays
        // bounded.
        if (socket.connected) socket.emit('log:received', { follow }, () => {});
      }),
    );
    socket.on('disconnect', (reason) => reason === 'io client disconnect' || lost(reason));
    socket.on('connect_error', (error) => {
      if (error.message !== 'unauthenticated') return lost(error);
      reject(new ExitError(exitCodes.refused, 'The token in EXXC_TOKEN has expired or been revoked.'));
    });
    if (signal?.aborted) resolve();
    signal?.addEventListener('abort', () => resolve());
  }).finally(() => {
    connection++;
    clearTimeout(retry);
    socket.off().disconnect();
  });
}
