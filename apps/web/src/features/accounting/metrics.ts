import type { AccountingFigures } from '@exx/contract';
import { formatNumber, formatSize } from '../../lib/format.ts';

export interface Metric {
  key: keyof AccountingFigures;
  label: string;
  format(value: number): string;
}

const rounded = new Intl.NumberFormat('en', { maximumFractionDigits: 1 }).format;
const cpuTime = (micro: number) => (micro < 1e6 ? `${rounded(micro / 1000)} ms` : `${rounded(micro / 1e6)} s`);
/** Durations are shown in whole seconds, because the accounting file's timestamps are no more precise. */
const duration = (ms: number) => (ms < 500 ? '< 1 s' : `${formatNumber(Math.round(ms / 1000))} s`);

export const REQUESTS: Metric = { key: 'requests', label: 'Requests', format: formatNumber };

/** The metrics that can be summed, and therefore have totals and shares. */
export const ADDITIVE_METRICS: Metric[] = [
  REQUESTS,
  { key: 'conversations', label: 'Conversations', format: formatNumber },
  { key: 'failures', label: 'Failures', format: formatNumber },
  { key: 'sentBytes', label: 'Sent', format: formatSize },
  { key: 'receivedBytes', label: 'Received', format: formatSize },
  { key: 'cpuMicroseconds', label: 'CPU time', format: cpuTime },
];

export const METRICS: Metric[] = [
  ...ADDITIVE_METRICS,
  { key: 'p50Ms', label: 'Median', format: duration },
  { key: 'p95Ms', label: 'p95', format: duration },
  { key: 'p99Ms', label: 'p99', format: duration },
  { key: 'maxMs', label: 'Longest', format: duration },
];

export function formatMetric(figures: AccountingFigures, { key, format }: Metric): string {
  const value = figures[key];
  return value === null ? '–' : format(value);
}
