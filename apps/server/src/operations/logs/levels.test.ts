import { expect, it } from 'vitest';
import { LiveLevelFilter, levelsOf } from './levels.ts';

const FRAME = '\tat java.base/java.net.Socket.connect(Socket.java:751)';

it.each([
  ['java.net.ConnectException: Connection refused', 'e'],
  ['Broker Error 0215 0148: connection failed', 'e'],
  ['12:00:01 ETBE0123 no memory', 'e'],
  ['12:00:01 ETBW0123 started', 'i'],
  ['FATAL x\nSEVERE x\ncc: error: x\nWARN x\ncc: warning: x\nDEBUG x', 'eeewwt'],
  ['DEBUG x\n  INFO y', 'ii'],
  ['Broker Error 0074 0074: wait timeout', 'i'],
  [`BrokerException: 00740074\n${FRAME}`, 'ii'],
  ['2026-01-31 08:15:09.079/main-1 0 errors so far', 'i'],
  ['2026-01-31 08:15:09.079/main-1 WARNING slow', 'w'],
  ['2026-01-31 08:15:09.079/main-1 TRACE reply ERROR\n  00 01', 'tt'],
  [`ok\nfailed\njava.io.IOException: x\n${FRAME}\nCaused by: y\n\t... 3 more\nok`, 'ieeeeei'],
])('judges %s', (text, levels) => expect(levelsOf(text.split('\n'))).toBe(levels));

it('delivers a stack trace whole and once, wherever the batches divide it', () => {
  const lines = ['ok', 'failed', 'java.io.IOException: x', FRAME, '\t... 3 more', 'ok'];
  for (let size = 1; size <= lines.length; size++) {
    const sieve = new LiveLevelFilter();
    const seen = [];
    for (let at = 0; at < lines.length; at += size) seen.push(...sieve.take(lines.slice(at, at + size), 'error').lines);
    expect(seen).toEqual(lines.slice(1, -1));
  }
});
