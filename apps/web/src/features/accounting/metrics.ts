import type { AccountingFigures } from '@exx/contract';
import { formatMicroseconds, formatNumber, formatSeconds, formatSize } from '@exx/text';

export interface Metric {
  key: keyof AccountingFigures;
  label: string;
  format(value: number): string;
}

export const REQUESTS: Metric = { key: 'requests', label: 'Requests', format: formatNumber };

/** The metrics that can be summed, and therefore have totals and shares. */
export const ADDITIVE_METRICS: Metric[] = [
  REQUESTS,
  { key: 'conversations', label: 'Conversations', format: formatNumber },
  { key: 'failures', label: 'Failures', format: formatNumber },
  { key: 'sentBytes', label: 'Sent', format: formatSize },
  { key: 'receivedBytes', label: 'Received', format: formatSize },
  { key: 'cpuMicroseconds', label: 'CPU time', format: formatMicroseconds },
];

export const METRICS: Metric[] = [
  ...ADDITIVE_METRICS,
  // Durations are shown in whole seconds, because the accounting file's timestamps are no more precise.
  { key: 'p50Ms', label: 'Median', format: formatSeconds },
  { key: 'p95Ms', label: 'p95', format: formatSeconds },
  { key: 'p99Ms', label: 'p99', format: formatSeconds },
  { key: 'maxMs', label: 'Longest', format: formatSeconds },
];

export function formatMetric(figures: AccountingFigures, { key, format }: Metric): string {
  const value = figures[key];
  return value === null ? '–' : format(value);
}
