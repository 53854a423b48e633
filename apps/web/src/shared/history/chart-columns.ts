import type { KpiHistory } from '@exx/contract';
import type { Chart } from './charts.ts';

export const stepCount = ({ series }: KpiHistory) => Object.values(series)[0]?.mean.length ?? 0;

/**
 * Builds uPlot's data: the times, then each line's mean, maximum and minimum. Each step has a point at both ends, so
 * that a single step between two gaps is visible.
 */
export function chartColumns(history: KpiHistory, { lines }: Chart): [number[], ...(number | null)[][]] {
  const { from, stepMs, series } = history;
  const starts = Array.from({ length: stepCount(history) }, (_, index) => from + index * stepMs);
  const figures = lines.flatMap(([kpi]) => [series[kpi]?.mean, series[kpi]?.max, series[kpi]?.min]);
  return [
    starts.flatMap((start) => [start, start + stepMs - 1]),
    ...figures.map((values = []) => values.flatMap((value) => [value, value])),
  ];
}

const digits = new Intl.NumberFormat('en', {
  maximumFractionDigits: 1,
  maximumSignificantDigits: 2,
  roundingPriority: 'morePrecision',
});

export const formatChartValue = (value: number, { percent }: Chart) =>
  percent ? `${digits.format(value * 100)}%` : digits.format(value);

/** Formats a step as its mean, followed by its range if the value varied. */
export function formatStep(figures: (number | null | undefined)[], chart: Chart): string {
  const [mean, max, min] = figures.map((value) =>
    typeof value === 'number' ? formatChartValue(value, chart) : undefined,
  );
  if (mean === undefined) return 'no figure';
  return min === max ? mean : `${mean} (${min}–${max})`;
}
