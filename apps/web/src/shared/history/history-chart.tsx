import 'uplot/dist/uPlot.min.css';
import type { KpiHistory } from '@exx/contract';
import { Text, useComputedColorScheme } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { type KeyboardEvent, useEffect, useRef, useState } from 'react';
import UPlot from 'uplot';
import { formatTime } from '../../lib/format.ts';
import { chartColumns, formatStep, stepCount } from './chart-columns.ts';
import { type ChartState, chartOptions, HEIGHT } from './chart-options.ts';
import type { Chart } from './charts.ts';
import classes from './history.module.css';

const KEYS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowRight: 1,
  PageUp: -20,
  PageDown: 20,
  Home: -Infinity,
  End: Infinity,
};

interface Props extends ChartState {
  chart: Chart;
  history: KpiHistory;
  /** Charts with the same key share the mouse cursor. */
  syncKey: string;
  /** The time that the keyboard has moved the cursor to. */
  cursor: number | null;
  onCursor(at: number | null): void;
}

export function HistoryChart({ chart, history, syncKey, cursor, onCursor, span, marks, onZoom }: Props) {
  const scheme = useComputedColorScheme('light', { getInitialValueInEffect: false });
  const { ref, width } = useElementSize<HTMLDivElement>();
  const [frame, setFrame] = useState<HTMLDivElement | null>(null);
  const [plot, setPlot] = useState<UPlot>();
  const chartState = useRef<ChartState>({ span, marks, onZoom });
  const { from, stepMs, series } = history;
  const last = stepCount(history) - 1;
  const bounded = (step: number) => Math.max(0, Math.min(last, step));
  const step = cursor === null ? last : bounded(Math.floor((cursor - from) / stepMs));

  useEffect(() => {
    if (!frame) return;
    const options = { ...chartOptions(chart, scheme, syncKey, () => chartState.current), width: frame.clientWidth };
    const created = new UPlot(options, [[], ...options.series.slice(1).map(() => [])], frame);
    setPlot(created);
    return () => created.destroy();
  }, [frame, chart, scheme, syncKey]);
  useEffect(() => {
    if (width > 0) plot?.setSize({ width: Math.floor(width), height: HEIGHT });
  }, [plot, width]);
  useEffect(() => {
    chartState.current = { span, marks, onZoom };
    plot?.batch(() => plot.setData(chartColumns(history, chart)));
  }, [plot, history, chart, span, marks, onZoom]);
  useEffect(() => {
    if (!plot || cursor === null) return;
    const middle = Math.max(span.from, Math.min(span.to, from + (step + 0.5) * stepMs));
    plot.setCursor({ left: plot.valToPos(middle, 'x'), top: 1 });
    return () => plot.setCursor({ left: -10, top: -10 });
  }, [plot, cursor, step, from, stepMs, span]);

  function onKeyDown(event: KeyboardEvent) {
    const move = KEYS[event.key];
    if (!move || event.altKey) return;
    event.preventDefault();
    onCursor(from + bounded(step + move) * stepMs);
  }
  const figures = chart.lines.map(([kpi, label]) => {
    const { mean, max, min } = series[kpi] ?? {};
    return `${label} ${formatStep([mean?.[step], max?.[step], min?.[step]], chart)}`;
  });

  return (
    <div ref={ref}>
      <Text size="xs" fw={600}>
        {chart.title}
      </Text>
      <div
        ref={setFrame}
        className={classes.chart}
        role="slider"
        tabIndex={0}
        aria-label={`Chart: ${chart.title}`}
        aria-valuemin={0}
        aria-valuemax={last}
        aria-valuenow={step}
        aria-valuetext={`${formatTime(from + step * stepMs)}: ${figures.join(', ')}`}
        onKeyDown={onKeyDown}
        onBlur={() => onCursor(null)}
      />
    </div>
  );
}
