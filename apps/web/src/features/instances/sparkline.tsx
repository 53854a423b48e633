import type { Instance } from '@exx/contract';
import { useEffect, useState } from 'react';
import { useConnectionLostAt } from '../../api/connection.ts';
import { useSamples } from '../../api/samples.ts';
import { useNow } from '../../shared/status/time.tsx';
import { type Step, stepPaths } from './step-path.ts';

const WINDOW_MS = 120_000;
const SETTLE_MS = 150;
const [WIDTH, HEIGHT] = [84, 20];

/** Draws the last two minutes of a KPI. Both KPIs of an instance share one scale, so that they can be compared. */
export function Sparkline({ instance, kpi }: { instance: Instance; kpi: keyof Instance['kpis'] }) {
  // Samples are fetched after a short delay, so that rows that are only scrolled past cause no requests.
  const [settled, setSettled] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(true), SETTLE_MS);
    return () => clearTimeout(timer);
  }, []);
  const samples = useSamples(instance, settled).data ?? [];
  const now = useNow();
  const lostAt = useConnectionLostAt();

  const steps = samples.map(([at, active, busy]): Step => [at, kpi === 'activeWorkers' ? active : busy]);
  const { line, area } = stepPaths(steps, {
    from: now - WINDOW_MS,
    to: now,
    until: lostAt ? Date.parse(lostAt) : now,
    max: Math.max(1, instance.workerMaximum ?? 0, ...samples.map(([, active]) => active ?? 0)),
    width: WIDTH,
    height: HEIGHT,
  });
  const color = `var(--mantine-color-${kpi === 'busyWorkers' ? 'blue-text' : 'dimmed'})`;
  return (
    <svg width={WIDTH} height={HEIGHT + 2} viewBox={`0 -1 ${WIDTH} ${HEIGHT + 2}`} aria-hidden>
      <path d={`M0 ${HEIGHT}H${WIDTH}`} stroke="var(--app-border)" strokeDasharray="2 2" />
      <path d={area} fill={color} opacity={0.14} />
      <path d={line} fill="none" stroke={color} strokeWidth={1.25} />
    </svg>
  );
}
