import { setTimeout as delay } from 'node:timers/promises';

/** Runs `round` again and again, never overlapping. The returned function ends that, and waits for the last round. */
export function repeat(pauseMs: number, round: () => Promise<void>, failed: (error: unknown) => void) {
  const ending = new AbortController();
  const rounds = (async () => {
    while (await delay(pauseMs, true, { signal: ending.signal }).catch(() => false)) await round().catch(failed);
  })();
  return () => {
    ending.abort();
    return rounds;
  };
}
