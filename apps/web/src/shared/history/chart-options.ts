import type { HistoryMark } from '@exx/contract';
import UPlot from 'uplot';
import { formatTime } from '../../lib/format.ts';
import { formatChartValue, formatStep } from './chart-columns.ts';
import { type Chart, MARK_KINDS } from './charts.ts';
import type { TimeSpan } from './time-span.ts';

export const HEIGHT = 140;
const PALETTES = {
  light: { text: '#59616e', grid: '#eceef2', alert: '#c92a2a', gray: '#7d8594', blue: '#2f55c8', violet: '#9c36b5' },
  dark: { text: '#a0a8b5', grid: '#2a2f38', alert: '#ff8787', gray: '#a0a8b5', blue: '#8aa5f5', violet: '#e599f7' },
};
const WHOLE_STEPS = [1, 10, 100, 1000, 10_000, 100_000, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);
const DAY = 86_400_000;

/** The state that can change without the chart being created again. */
export interface ChartState {
  span: TimeSpan;
  marks: HistoryMark[];
  onZoom(span: TimeSpan): void;
}

function tickText(at: number, tickMs: number, { from, to }: TimeSpan): string {
  const [start, end] = tickMs >= DAY ? [0, 10] : to - from > DAY ? [5, 16] : [11, tickMs < 60_000 ? 19 : 16];
  return formatTime(at).slice(start, end);
}

function drawMarks(plot: UPlot, marks: HistoryMark[], colors: typeof PALETTES.light): void {
  const { ctx, bbox } = plot;
  const pixel = UPlot.pxRatio;
  ctx.save();
  Object.assign(ctx, {
    font: `600 ${10 * pixel}px system-ui`,
    textAlign: 'center',
    textBaseline: 'bottom',
    lineWidth: pixel,
  });
  ctx.setLineDash([3 * pixel, 3 * pixel]);
  let last = { x: -Infinity, kinds: new Set<string>() };
  for (const { at, kind } of marks.toReversed()) {
    const x = Math.round(plot.valToPos(Date.parse(at), 'x', true));
    if (x < bbox.left || x > bbox.left + bbox.width) continue;
    ctx.strokeStyle = ctx.fillStyle = kind === 'alert' ? colors.alert : colors.text;
    ctx.stroke(new Path2D(`M${x} ${bbox.top}v${bbox.height}`));
    // Marks that lie close together are labelled side by side, with one letter for each kind.
    if (x - last.x > last.kinds.size * 9 * pixel) last = { x, kinds: new Set() };
    if (!last.kinds.has(kind))
      ctx.fillText(MARK_KINDS[kind].letter, last.x + last.kinds.size * 9 * pixel, bbox.top - pixel);
    last.kinds.add(kind);
  }
  ctx.restore();
}

export function chartOptions(chart: Chart, scheme: 'light' | 'dark', syncKey: string, getState: () => ChartState) {
  const colors = PALETTES[scheme];
  const axis = {
    stroke: colors.text,
    font: '11px system-ui, sans-serif',
    ticks: { show: false },
    grid: { stroke: colors.grid, width: 1 },
  };
  const edge: UPlot.Series = { width: 0, points: { show: false }, class: 'band-edge' };
  const lines = chart.lines.flatMap(([, label, color]): UPlot.Series[] => [
    {
      label,
      stroke: colors[color],
      width: color === 'gray' ? 3 : 1.5,
      points: { show: false },
      // Without a cursor, the legend shows the last step.
      value: ({ data }, _, index, point) =>
        formatStep(
          data.slice(index, index + 3).map((values) => values.at(point ?? -1)),
          chart,
        ),
    },
    { ...edge },
    { ...edge },
  ]);
  return {
    height: HEIGHT,
    ms: 1,
    padding: [14, 24, 0, 0],
    cursor: {
      y: false,
      points: { show: false },
      drag: { x: true, y: false, setScale: false, dist: 5 },
      sync: { key: syncKey, filters: { pub: (type) => type !== 'mousedown' && type !== 'mouseup' } },
    },
    scales: {
      x: { range: () => [getState().span.from, getState().span.to] },
      y: { range: (_, __, max) => [0, Math.max(chart.percent ? 0.01 : 2, (max ?? 0) * 1.1)] },
    },
    axes: [
      {
        ...axis,
        size: 24,
        space: 90,
        values: (_, times, __, ___, tickMs) => times.map((at) => tickText(at, tickMs, getState().span)),
      },
      {
        ...axis,
        size: 48,
        space: 24,
        incrs: WHOLE_STEPS.map((step) => (chart.percent ? step / 1000 : step)),
        values: (_, values) => values.map((value) => formatChartValue(value, chart)),
      },
    ],
    series: [
      {
        label: 'Time',
        value: ({ data }, _, __, point) =>
          point === null ? 'most recent' : formatTime(data[0][point - (point % 2)] ?? 0),
      },
      ...lines,
    ],
    bands: chart.lines.map(([, , color], index) => ({
      series: [3 * index + 2, 3 * index + 3],
      fill: `${colors[color]}30`,
    })),
    hooks: {
      draw: [(plot) => drawMarks(plot, getState().marks, colors)],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          if (width > 0) getState().onZoom({ from: plot.posToVal(left, 'x'), to: plot.posToVal(left + width, 'x') });
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
        },
      ],
    },
  } satisfies Omit<UPlot.Options, 'width'>;
}
