import type { ResourceUsage } from '@exx/contract';
import { formatNumber } from '@exx/text';

const MARGINAL = 0.8;
const CRITICAL = 0.95;

/** Rounds to one decimal below ten. A small positive value is shown as "<0.1" rather than as zero. */
function rounded(value: number): string {
  if (value > 0 && value < 0.1) return '<0.1';
  return value > 0 && value < 10 ? value.toFixed(1) : formatNumber(Math.round(value));
}

export const formatRate = (rate: number) => `${rounded(rate)}/s`;
export const formatShare = (share: number) => `${rounded(share * 100)}%`;

/** An allocation that grows cannot run out, so it raises no alert. */
export function usageAlertLevel({ used, limit, grows }: ResourceUsage) {
  if (limit === null || grows) return null;
  return used >= limit * CRITICAL ? 'critical' : used >= limit * MARGINAL ? 'marginal' : null;
}
