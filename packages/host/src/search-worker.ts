import { readSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import type { SearchEvent, SearchHit } from './api/host.ts';
import { lastLineEnd, normalise } from './logs/log-format.ts';
import { createMatcher } from './search/line-matcher.ts';
import type { SearchTask } from './search/search-log.ts';

/** A block is small enough to stay in the processor's cache between reading and searching. */
const BLOCK_BYTES = 96 * 1024;
/** A longer line is searched in pieces that overlap. */
const MAX_BLOCK_BYTES = 24 * 1024 * 1024;
const OVERLAP_BYTES = 4096;
const REPORT_MS = 100;

const { fd, size, format, query } = workerData as SearchTask;
const matcher = createMatcher(query, format);
const buffer = Buffer.allocUnsafeSlow(MAX_BLOCK_BYTES);
let hits: SearchHit[] = [];
let total = 0;
let scanned = 0;
let reportedAt = 0;
/** The start of the current line. It is before `scanned` only while a long line is searched in pieces. */
let lineStart = 0;
let lastHit = -1;

function report(type: 'progress' | 'done'): void {
  parentPort?.postMessage({ type, scanned, size, total, hits } satisfies SearchEvent);
  hits = [];
  reportedAt = performance.now();
}

function read(length: number): Buffer {
  for (let filled = 0; filled < length; ) {
    const count = readSync(fd, buffer, filled, length - filled, scanned + filled);
    if (count === 0) throw new Error('it was truncated during the search');
    filled += count;
  }
  return normalise(format, buffer.subarray(0, length));
}

/** Reads whole lines from `scanned` on, or a piece of a line that is too long for one block. */
function nextBlock(): { block: Buffer; whole: boolean } {
  for (let length = BLOCK_BYTES; ; length *= 4) {
    const block = read(Math.min(length, size - scanned));
    const end = scanned + block.length === size ? block.length : lastLineEnd(format, block, scanned);
    if (end > 0) return { block: block.subarray(0, end), whole: true };
    if (length >= MAX_BLOCK_BYTES) return { block, whole: false };
  }
}

report('progress');
while (scanned < size) {
  const { block, whole } = nextBlock();
  matcher.scan(block, (start, end) => {
    const offset = start === 0 ? lineStart : scanned + start;
    if (offset === lastHit) return;
    lastHit = offset;
    if (++total <= query.maxHits) hits.push({ offset, ...matcher.excerpt(block.subarray(start, end)) });
  });
  scanned += whole ? block.length : block.length - OVERLAP_BYTES;
  if (whole) lineStart = scanned;
  if (performance.now() - reportedAt >= REPORT_MS) report('progress');
}
report('done');
