import { type ClientEvent, type ClientEventName, clientEvents } from '@exx/contract';
import { Server } from 'socket.io';
import { authorise } from '../../access/auth/authorise.ts';
import { identify } from '../../access/auth/identify.ts';
import { problemOf } from '../../platform/errors/problem.ts';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { EventHandlers, Sockets, ViewerSocket } from '../../platform/feature.ts';
import { validate } from '../../platform/http/validate.ts';
import type { HttpServices } from './services.ts';

const MAX_MESSAGE_BYTES = 64 * 1024;
const MAX_WAITING_EVENTS = 200;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function createSockets(services: HttpServices): Sockets {
  const sockets: Sockets = new Server({
    serveClient: false,
    maxHttpBufferSize: MAX_MESSAGE_BYTES,
    // A page should learn within seconds that its figures have stopped.
    pingInterval: 5000,
    pingTimeout: 10_000,
    allowRequest: ({ headers }, decide) => decide(null, services.site.isOwnOrigin(headers)),
  });

  sockets.use((viewer, next) => {
    const { headers, auth } = viewer.handshake;
    const authorization = typeof auth.token === 'string' ? `Bearer ${auth.token}` : headers.authorization;
    identify(services, { ...headers, authorization }).then((caller) => {
      if (!caller) return next(new Error('unauthenticated'));
      viewer.data.caller = caller;
      next();
    }, next);
  });

  sockets.on('connection', (viewer) => {
    const { expiresAt } = viewer.data.caller.credential;
    if (expiresAt === null) return;
    const expiry = setTimeout(
      () => viewer.disconnect(),
      Math.min(Date.parse(expiresAt) - Date.now(), LONGEST_TIMER_MS),
    );
    viewer.on('disconnect', () => clearTimeout(expiry));
  });

  services.credentials.on('revoked', (ids) => {
    for (const viewer of sockets.of('/').sockets.values()) {
      if (ids.includes(viewer.data.caller.credential.id)) viewer.disconnect();
    }
  });
  return sockets;
}

/** The one place where socket events are authorised and validated. */
export function handleEvents(sockets: Sockets, handlers: EventHandlers, { log }: HttpServices): void {
  async function answer(viewer: ViewerSocket, name: string, payload: unknown) {
    try {
      if (!Object.hasOwn(clientEvents, name)) throw new Refusal(404, 'no-event', 'The console has no such event.');
      const event: ClientEvent = clientEvents[name as ClientEventName];
      const handler = handlers[name as ClientEventName] as (payload: unknown, viewer: ViewerSocket) => unknown;
      const body = validate(event.payload, payload ?? {});
      authorise(viewer.data.caller, event, { body });
      return { data: await handler(body, viewer) };
    } catch (error) {
      return { problem: problemOf(error, log) };
    }
  }

  sockets.on('connection', (viewer) => {
    // A viewer's events are handled one after another, so that an unwatch cannot overtake its watch.
    let queue = Promise.resolve();
    let waiting = 0;
    viewer.onAny((name: string, ...args: unknown[]) => {
      if (++waiting > MAX_WAITING_EVENTS) return void viewer.disconnect();
      const acknowledge = typeof args.at(-1) === 'function' ? (args.pop() as (reply: unknown) => void) : undefined;
      queue = queue.then(async () => {
        if (!viewer.connected) return;
        const reply = await answer(viewer, name, args[0]);
        waiting--;
        acknowledge?.(reply);
      });
    });
  });
}
