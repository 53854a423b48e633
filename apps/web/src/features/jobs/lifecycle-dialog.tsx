import type { Instance, LifecycleAction } from '@exx/contract';
import { Checkbox, Code, List, Text } from '@mantine/core';
import { useMutation, useQueries } from '@tanstack/react-query';
import { useState } from 'react';
import { useInstances } from '../../api/estate.ts';
import { instanceKey } from '../../api/instance-changes.ts';
import { runLifecycle, runOnServers, runRollingRestart } from '../../api/jobs.ts';
import { ownershipQuery } from '../../api/ownership.ts';
import { count } from '../../lib/format.ts';
import { ConfirmDialog } from '../../shared/dialogs/confirm-dialog.tsx';
import { ACTION_LABELS, lifecycleRequest, obstacle, useLifecycleDenial } from '../../shared/instances/lifecycle.ts';
import { serversIn } from '../../shared/instances/server-groups.tsx';
import { nameList, stepsOf } from './action-steps.ts';
import { type AffectedService, affectedServices } from './affected-services.ts';
import { BrokerEffects, ColdStartWarning } from './broker-effects.tsx';
import { rollingTargets } from './rolling.ts';
import { serverChoice } from './server-choice.ts';
import { StopReach } from './stop-reach.tsx';

const LISTED = 8;

const LOSS: Record<LifecycleAction, string> = {
  start: 'Requests then come from the clients of:',
  stop: 'No other known instance serves these clients. Their calls may fail until one is started:',
  restart: 'No other known instance serves these clients. Their calls may fail during the restart:',
};

function Services({ heading, services }: { heading: string; services: AffectedService[] }) {
  if (services.length === 0) return null;
  return (
    <div>
      <Text>{heading}</Text>
      <List size="sm" mt={4}>
        {services.slice(0, LISTED).map(({ broker, address, remaining, pending }) => (
          <li key={`${broker} ${address}`}>
            <Code>{address}</Code>
            {broker && ` at ${broker}`}
            {remaining > 0 && `, ${count(remaining, 'other instance')}`}
            {!!pending && `, ${count(pending, 'conversation')} pending`}
          </li>
        ))}
        {services.length > LISTED && <li>{count(services.length - LISTED, 'more service')}</li>}
      </List>
    </div>
  );
}

const close = () => lifecycleRequest.set(null);

export function LifecycleDialog({ action, instances }: { action: LifecycleAction; instances: Instance[] }) {
  const estate = useInstances().data ?? [];

  // Who is acted on is fixed when the dialog opens; only the figures stay live.
  const denialOf = useLifecycleDenial();
  const hindrance = (instance: Instance) => denialOf(instance) ?? obstacle(action, instance);
  const targets = instances.filter((instance) => !hindrance(instance));
  const skipped = instances.filter(hindrance);
  const keys = new Set(targets.map(instanceKey));
  const live = estate.filter((instance) => keys.has(instanceKey(instance)));
  const [replicas] = useState(() =>
    action === 'restart'
      ? rollingTargets(
          targets,
          estate.filter((one) => !denialOf(one)),
        )
      : null,
  );
  const [rolling, setRolling] = useState(replicas !== null && targets.length > 1);
  const alone = targets.length === 1 && !rolling ? targets[0] : undefined;
  const examined = action === 'start' ? [] : alone ? [alone] : targets.filter(({ managed }) => !managed);
  const ownerships = useQueries({ queries: examined.slice(0, LISTED).map(ownershipQuery) });
  const ownership = alone && ownerships[0]?.data;
  const [ticked, setTicked] = useState<string[]>([]);
  const choice = ownership && serverChoice(action, ownership, ticked);
  // Nobody should confirm the stop of an observed instance before seeing whom it reaches.
  const undecided = action !== 'start' && alone?.managed === false && !choice?.complete;
  const unclaimed = serversIn(ownership?.unclaimed ?? []);
  const stillServed = rolling || (action === 'stop' && choice?.spares);
  const services = stillServed ? [] : affectedServices(live, estate);
  const brokers = live.filter(({ kind }) => kind === 'Broker');
  const cold = brokers.filter(({ coldStart }) => coldStart && action !== 'stop');
  const [coldConfirmed, setColdConfirmed] = useState(false);
  const run = useMutation({
    async mutationFn() {
      if (alone && choice?.servers) return runOnServers(action, alone, choice.servers);
      await (rolling && replicas ? runRollingRestart(replicas) : runLifecycle(action, targets, coldConfirmed));
    },
    onSuccess: close,
  });
  const carriesOn = ({ remaining }: AffectedService) => action !== 'start' && remaining > 0;
  const label = ACTION_LABELS[action];
  const [only] = targets.length === 1 ? targets : instances.length === 1 ? instances : [];

  return (
    <ConfirmDialog
      opened
      title={`${label} ${only ? only.name : count(targets.length, 'instance')}?`}
      confirmLabel={label}
      danger={action !== 'start'}
      disabled={targets.length === 0 || undecided || (cold.length > 0 && !coldConfirmed)}
      loading={run.isPending}
      error={run.error}
      onConfirm={() => run.mutate()}
      onClose={close}
    >
      {targets.length > 0 && (
        <>
          <Text fw={500}>{nameList(targets.map(({ name, installation }) => `${name} (${installation})`))}</Text>
          <Text>{stepsOf(action, targets)}</Text>
        </>
      )}
      {ownerships.map((query, at) => {
        const instance = examined[at];
        return (
          instance?.managed === false && (
            <StopReach
              key={instanceKey(instance)}
              {...{ action, instance, query }}
              choice={alone && { keys: ticked, onChange: setTicked }}
            />
          )
        );
      })}
      {examined.length > LISTED && (
        <Text>
          And {count(examined.length - LISTED, 'more observed instance')}. Any that has several users, hosts or jobs is
          refused.
        </Text>
      )}
      {unclaimed > 0 && (
        <Text>
          <Code>{alone?.address}</Code> also has {count(unclaimed, 'unclaimed server')}, which the console leaves alone.
        </Text>
      )}
      {action !== 'start' &&
        brokers.map((broker) => <BrokerEffects key={instanceKey(broker)} instance={broker} estate={estate} />)}
      {cold.length > 0 && <ColdStartWarning brokers={cold} confirmed={coldConfirmed} onChange={setColdConfirmed} />}
      {replicas && (
        <Checkbox
          label={`Rolling restart of ${nameList(replicas.map(({ name }) => name))}`}
          description="One at a time, each only while another replica serves. It stops at the first failure."
          checked={rolling}
          onChange={(event) => setRolling(event.target.checked)}
        />
      )}
      <Services heading={LOSS[action]} services={services.filter((service) => !carriesOn(service))} />
      <Services heading="These clients are still served:" services={services.filter(carriesOn)} />
      {skipped.length > 0 && (
        <Text c="dimmed" size="sm">
          Left alone: {nameList(skipped.map((instance) => `${instance.name} (${hindrance(instance)})`))}.
        </Text>
      )}
    </ConfirmDialog>
  );
}
