import {
  type Acknowledgement,
  ApiError,
  type ClientEventName,
  pagePrefix,
  type ReplyOf,
  type SentPayloadOf,
  type ServerEventName,
  type ServerPayloadOf,
} from '@exx/contract';
import { useEffect, useEffectEvent, useState } from 'react';
import { io } from 'socket.io-client';
import { redirectToSignIn } from './client.ts';

const RETRY_MS = 2000;

export const socket = io({
  path: `${pagePrefix}/socket.io`,
  autoConnect: false,
  transports: ['websocket', 'polling'],
  tryAllTransports: true,
  reconnectionDelay: 500,
  reconnectionDelayMax: RETRY_MS,
});

// Socket.IO retries by itself only after network faults, not after the server has ended or refused a connection.
function retryIfGivenUp() {
  if (!socket.active) setTimeout(() => socket.connect(), RETRY_MS);
}
socket.on('disconnect', retryIfGivenUp);
socket.on('connect_error', (error) => (error.message === 'unauthenticated' ? redirectToSignIn() : retryIfGivenUp()));

export function useServerEvent<Name extends ServerEventName>(
  name: Name,
  listener: (payload: ServerPayloadOf<Name>) => void,
) {
  const onEvent = useEffectEvent(listener);
  useEffect(() => {
    const handle = (payload: ServerPayloadOf<Name>) => onEvent(payload);
    socket.on(name as string, handle);
    return () => void socket.off(name as string, handle);
  }, [name]);
}

interface WatchOptions<Start extends ClientEventName, Stop extends ClientEventName> {
  watch: Start;
  /** The payload is compared by value, and a change restarts the watch. */
  payload: SentPayloadOf<Start>;
  /** Merged into the payload each time it is sent, such as the offset to resume from. */
  resume?: () => Partial<SentPayloadOf<Start>>;
  unwatch: Stop;
  /** Defaults to `payload`. */
  unwatchPayload?: SentPayloadOf<Stop>;
  /** Called before any event that the server sent after its reply. */
  onReply: (reply: ReplyOf<Start>) => void;
  enabled?: boolean;
}

/** Watches while mounted, and again after each reconnect. `error` is the server's refusal, if any. */
export function useWatch<Start extends ClientEventName, Stop extends ClientEventName>(
  options: WatchOptions<Start, Stop>,
) {
  const { watch, unwatch, enabled = true } = options;
  const [error, setError] = useState<ApiError | null>(null);
  const payloads = JSON.stringify([options.payload, options.unwatchPayload ?? options.payload]);
  const resume = useEffectEvent(() => options.resume?.());
  const onReply = useEffectEvent(options.onReply);

  useEffect(() => {
    if (!enabled) return;
    const [payload, unwatchPayload] = JSON.parse(payloads) as [object, object];
    let active = true;
    const start = () =>
      socket.emit(watch as string, { ...payload, ...resume() }, (reply: Acknowledgement<ReplyOf<Start>>) => {
        if (!active) return;
        setError('problem' in reply ? new ApiError(reply.problem) : null);
        if ('data' in reply) onReply(reply.data);
      });
    socket.on('connect', start);
    if (socket.connected) start();
    return () => {
      active = false;
      socket.off('connect', start);
      if (socket.connected) socket.emit(unwatch as string, unwatchPayload, () => {});
    };
  }, [watch, unwatch, payloads, enabled]);

  return { error };
}
