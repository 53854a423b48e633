import type { Instance } from '@exx/contract';
import { Figure } from '../../ui/figure.tsx';
import classes from './instance-table.module.css';
import { Sparkline } from './sparkline.tsx';

export function WorkerFigures({ instance }: { instance: Instance }) {
  return (
    <>
      {(['activeWorkers', 'busyWorkers'] as const).map((kpi) => (
        <td key={kpi}>
          <div className={classes.line}>
            <span className={classes.figure}>
              <Figure value={instance.kpis[kpi]} />
            </span>
            <Sparkline instance={instance} kpi={kpi} />
          </div>
        </td>
      ))}
      <td className={classes.right}>
        <span className={classes.figure}>
          <Figure value={instance.pending} />
        </span>
      </td>
    </>
  );
}

/** A broker has no workers, so its own figures take their columns. */
export function BrokerFigures({ kpis }: { kpis: NonNullable<Instance['brokerKpis']> }) {
  return (
    <td colSpan={3}>
      {Object.entries(kpis).map(([label, value]) => (
        <span key={label} className={classes.detail} style={{ marginRight: 12 }}>
          {label}{' '}
          <span className={classes.figure}>
            <Figure value={value} />
          </span>
        </span>
      ))}
    </td>
  );
}
