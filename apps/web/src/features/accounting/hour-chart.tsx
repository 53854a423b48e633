import 'uplot/dist/uPlot.min.css';
import type { AccountingGroup } from '@exx/contract';
import { useComputedColorScheme } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { useEffect, useState } from 'react';
import UPlot from 'uplot';
import { formatTime } from '../../lib/format.ts';
import classes from '../../shared/history/history.module.css';
import type { Metric } from './metrics.ts';
import { HOUR_MS } from './selection.ts';

const STEPS = Array.from({ length: 15 }, (_, power) => [1, 2, 5].map((step) => step * 10 ** power)).flat();

/**
 * Draws each hour as a step. An hour without rows is a gap rather than zero, since its file may not have been imported.
 */
function toPlotData(hours: AccountingGroup[], { key }: Metric): [number[], (number | null)[]] {
  const values = new Map<number, number | null>();
  for (const hour of hours) {
    const start = Date.parse(hour.key);
    const end = start + HOUR_MS;
    values
      .set(start, hour[key])
      .set(end - 1, hour[key])
      .set(end, null);
  }
  const times = [...values.keys()].sort((a, b) => a - b);
  return [times, times.map((at) => values.get(at) ?? null)];
}

export function HourChart({ hours, metric }: { hours: AccountingGroup[]; metric: Metric }) {
  // The scheme is the frame's key, so that switching it redraws the chart in the new colours.
  const scheme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  const { ref, width } = useElementSize<HTMLDivElement>();
  const [frame, setFrame] = useState<HTMLDivElement | null>(null);

  useEffect(() => {
    if (!frame || !width) return;
    const color = (name: string) => () => getComputedStyle(frame).getPropertyValue(name);
    const axis = {
      stroke: color('--mantine-color-dimmed'),
      font: '11px system-ui, sans-serif',
      ticks: { show: false },
      grid: { stroke: color('--app-border'), width: 1 },
    };
    const minute = (at: number) => formatTime(at).slice(0, 16);
    const options: UPlot.Options = {
      width: Math.floor(width),
      height: 200,
      ms: 1,
      padding: [10, 36, 0, 0],
      cursor: { y: false, points: { show: false }, drag: { x: false } },
      scales: {
        x: { range: (_, first, last) => [first - 2 * HOUR_MS, last + 2 * HOUR_MS] },
        y: { range: (_, __, max) => [0, Math.max(2, max * 1.1)] },
      },
      axes: [
        { ...axis, size: 24, space: 90, values: (_, times) => times.map((at) => minute(at).slice(5)) },
        { ...axis, size: 72, incrs: STEPS, values: (_, values) => values.map((value) => metric.format(value)) },
      ],
      series: [
        { label: 'Hour', value: (_, at) => (at ? minute(at % 1000 ? at + 1 - HOUR_MS : at) : '–') },
        {
          label: metric.label,
          stroke: color('--mantine-color-anchor'),
          fill: color('--mantine-primary-color-light'),
          width: 2,
          points: { show: false },
          value: (_, value) => (value === null ? '–' : metric.format(value)),
        },
      ],
    };
    const plot = new UPlot(options, toPlotData(hours, metric), frame);
    return () => plot.destroy();
  }, [frame, width, hours, metric]);

  const label = `Chart: ${metric.label} by hour. Group by hour for its figures.`;
  return (
    <div ref={ref}>
      <div
        key={scheme}
        ref={setFrame}
        className={classes.chart}
        style={{ minHeight: 228 }}
        role="img"
        aria-label={label}
      />
    </div>
  );
}
