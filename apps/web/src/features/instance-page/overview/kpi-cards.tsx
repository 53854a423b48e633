import type { Instance } from '@exx/contract';
import { Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { ALERT_LEVELS, AlertBadge } from '../../../shared/status/alert-badge.tsx';
import { StaleBadge } from '../../../shared/status/time.tsx';
import { NumberOrDash } from '../../../ui/number-or-dash.tsx';
import { Panel } from '../../../ui/panel.tsx';
import classes from './overview.module.css';

interface Props {
  instance: Instance;
  staleSince: string | null;
}

function kpiAlertLevel(value: number, { max, marginal, critical }: Instance['margins']['busyWorkers']) {
  if (value / max >= critical) return 'critical';
  return value / max >= marginal ? 'marginal' : 'ok';
}

function KpiValue({ value, stale, children }: { value: number | null; stale: boolean; children: ReactNode }) {
  return (
    <Text c="dimmed" size="sm" mt={-6}>
      <Text
        span
        fz={30}
        fw={600}
        lh={1.1}
        mr={4}
        c={stale ? 'dimmed' : 'var(--mantine-color-text)'}
        fs={stale && value !== null ? 'italic' : undefined}
      >
        <NumberOrDash value={value} />
      </Text>{' '}
      {children}
    </Text>
  );
}

interface GaugeProps extends Props {
  label: string;
  value: number | null;
  margin: Instance['margins']['busyWorkers'];
}

export function KpiGauge({ label, value, margin, instance, staleSince }: GaugeProps) {
  const { max } = margin;
  const level = value === null || staleSince ? null : kpiAlertLevel(value, margin);
  const alarm = level === 'ok' ? null : level;
  const percent = (share: number) => `${Math.round(Math.min(share, 1) * 1000) / 10}%`;
  const color = staleSince ? 'gray' : alarm ? ALERT_LEVELS[alarm].color : 'blue';
  // The meter role requires a value, so it is left out while the value is unknown.
  const meter = value !== null && {
    role: 'meter',
    'aria-label': label,
    'aria-valuemin': 0,
    'aria-valuemax': Math.max(max, value),
    'aria-valuenow': value,
    'aria-valuetext': `${value} of ${max}, ${level ?? 'stale'}`,
  };
  const { workerMaximum } = instance;
  const unreachable = workerMaximum !== null && kpiAlertLevel(workerMaximum, margin) !== 'critical';

  return (
    <Panel
      title={label}
      actions={staleSince ? <StaleBadge since={staleSince} /> : alarm && <AlertBadge level={alarm} />}
    >
      <KpiValue value={value} stale={staleSince !== null}>
        of {max}
        {instance.shared && ', shared with another replica'}
        {instance.guessed && !instance.shared && ', a guess'}
      </KpiValue>
      <div className={classes.gauge} {...meter}>
        <div
          className={classes.fill}
          style={{ width: percent((value ?? 0) / max), background: `var(--app-gauge-${color})` }}
        />
        <div className={classes.mark} style={{ left: percent(margin.marginal), color: 'var(--app-gauge-yellow)' }} />
        <div className={classes.mark} style={{ left: percent(margin.critical), color: 'var(--app-gauge-red)' }} />
      </div>
      <Text size="xs" c="dimmed">
        Marginal at {percent(margin.marginal)}, critical at {percent(margin.critical)}.
        {unreachable && ` It runs at most ${workerMaximum}, so this KPI cannot turn critical.`}
      </Text>
    </Panel>
  );
}

export function PendingCard({ instance: { pending, kpis }, staleSince }: Props) {
  const saturated = !staleSince && !!pending && !!kpis.activeWorkers && kpis.busyWorkers === kpis.activeWorkers;
  return (
    <Panel title="Pending conversations" actions={staleSince && <StaleBadge since={staleSince} />}>
      <KpiValue value={pending} stale={staleSince !== null}>
        for the service, over all replicas
      </KpiValue>
      <Text size="xs" mt="sm" mih="2lh" c={saturated ? 'yellow' : 'dimmed'}>
        {saturated
          ? 'Saturated: every worker is busy and clients are waiting. More workers or another replica would shorten the queue.'
          : 'A queue that keeps growing means that the service has too few workers.'}
      </Text>
    </Panel>
  );
}
