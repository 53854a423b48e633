import type { Instance, KpiSample } from '@exx/contract';

const SAMPLE_WINDOW_MS = 5 * 60_000;

/** Stale values are recorded as null, so that charts show a gap. */
export const toSample = ({ kpis, pending, staleSince }: Instance, at: number): KpiSample =>
  staleSince ? [at, null, null, null] : [at, kpis.activeWorkers, kpis.busyWorkers, pending];

/** Appends the sample if a value changed, and drops samples that are older than the window. */
export function appendSample(samples: KpiSample[], sample: KpiSample): KpiSample[] {
  const last = samples.at(-1);
  if (last && (sample[0] < last[0] || sample.every((value, index) => index === 0 || value === last[index]))) {
    return samples;
  }
  const first = samples.findLastIndex(([at]) => at <= sample[0] - SAMPLE_WINDOW_MS);
  return [...samples.slice(Math.max(first, 0)), sample];
}
