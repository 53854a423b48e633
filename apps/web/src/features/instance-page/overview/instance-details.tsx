import type { Instance } from '@exx/contract';
import { useQuery } from '@tanstack/react-query';
import { Fragment, type ReactNode } from 'react';
import { api } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { formatTime } from '../../../lib/format.ts';
import { launcherFacts } from '../../../shared/launcher/launcher-facts.ts';
import { Age } from '../../../shared/status/time.tsx';
import { TextLink } from '../../../ui/links.tsx';
import { Panel } from '../../../ui/panel.tsx';
import classes from './overview.module.css';

const mono = (text: string | number | null | undefined) => text && <span className={classes.mono}>{text}</span>;

export function InstanceDetails({ instance }: { instance: Instance }) {
  const { id, installation, broker, startedAt, managed } = instance;
  const setup = useQuery({
    queryKey: ['instance-facts', installation, id],
    queryFn: () => api('GET /instances/:installation/:id/setup', { params: toInstanceRef(instance) }),
  }).data;
  const runs = setup && launcherFacts(setup.launcher, setup.startScript);
  const launch =
    runs?.length === 0
      ? {
          Launcher: (
            <>
              {instance.launcher === 'none'
                ? 'None, so the console cannot start or stop it.'
                : 'No start script is set.'}{' '}
              <TextLink
                to="/instances/$installation/$id/administration"
                params={toInstanceRef(instance)}
                underline="always"
              >
                Set one
              </TextLink>
            </>
          ),
        }
      : Object.fromEntries(runs?.map(([label, text]) => [label, mono(text)]) ?? []);
  const facts: Record<string, ReactNode> = {
    Service: mono(instance.address),
    Broker: broker ? (
      <TextLink to="/brokers/$broker" params={{ broker }}>
        {broker}
      </TextLink>
    ) : (
      <>
        Not known to the console. <TextLink to="/brokers">Add it</TextLink> to see figures.
      </>
    ),
    Control: managed ? 'Managed by the console' : 'Observed through its broker',
    'Worker maximum': instance.workerMaximum,
    Started: startedAt && (
      <>
        {formatTime(startedAt)} (<Age since={startedAt} /> ago)
      </>
    ),
    'Process id': mono(instance.pid),
    'Component id': mono(id),
    [managed ? 'Config file' : 'Config member']: mono(setup?.configFile),
    ...(managed ? launch : { 'Start command': mono(setup?.startScript) }),
  };
  return (
    <Panel title="Details">
      <dl className={classes.facts}>
        {Object.entries(facts)
          .filter(([, value]) => value !== null && value !== undefined)
          .map(([term, value]) => (
            <Fragment key={term}>
              <dt>{term}</dt>
              <dd>{value}</dd>
            </Fragment>
          ))}
      </dl>
    </Panel>
  );
}
