import { createStore } from '../lib/store.ts';
import { queryClient } from './client.ts';
import { socket } from './socket.ts';

let clockOffset = 0;

/** Ages are measured on the console's clock, since the browser's may be wrong. */
export const serverNow = () => Date.now() + clockOffset;

export function setServerTime(at: number) {
  clockOffset = at - Date.now();
}

const lostAt = createStore<string | null>(null);
let lastMessageAt: number | undefined;
const recordMessage = () => {
  lastMessageAt = serverNow();
};

function markLost(at = serverNow()) {
  if (lostAt.get() === null) lostAt.set(new Date(at).toISOString());
}

socket.onAny(recordMessage);
socket.io.on('ping', recordMessage);
// A ping timeout is noticed late, so the data is stale from the last message rather than from now.
socket.on('disconnect', (reason) => markLost(reason === 'ping timeout' ? lastMessageAt : undefined));
socket.on('connect_error', () => markLost());

export function markLive() {
  recordMessage();
  if (lostAt.get() === null) return;
  lostAt.set(null);
  void queryClient.invalidateQueries({ predicate: (query) => query.state.status === 'error' });
}

/** Since when the page has been cut off from the console, or null while it is live. */
export const useConnectionLostAt = lostAt.useValue;

/** A figure is stale when its broker cannot be read, and also when the page is cut off from the console. */
export function useStaleSince(staleSince: string | null): string | null {
  const lost = useConnectionLostAt();
  return staleSince ?? lost;
}
