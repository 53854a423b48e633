import type { KpiMargin } from '@exx/config';
import type { Instance } from '@exx/contract';

/** The worst level among the figures. */
export function alertLevel(figures: [value: number, margin: KpiMargin][]): Instance['alert'] {
  const reached = (level: 'critical' | 'marginal') =>
    figures.some(([value, margin]) => value / margin.max >= margin[level]);
  return (['critical', 'marginal'] as const).find(reached) ?? 'ok';
}
