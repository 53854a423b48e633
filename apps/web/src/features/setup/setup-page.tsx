import type { Broker, Installation } from '@exx/contract';
import { Box, Button, Group, Stepper } from '@mantine/core';
import { useState } from 'react';
import { useBrokers, useInstances } from '../../api/estate.ts';
import { useInstallations } from '../../api/installations.ts';
import { pluralize } from '../../lib/format.ts';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { GuardedView } from '../../shared/permissions/guarded.tsx';
import { ButtonLink, TextLink } from '../../ui/links.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { BrokerStep } from './broker-step.tsx';
import { InstallationStep } from './installation-step.tsx';
import { ServersStep } from './servers-step.tsx';

const STEPS = ['broker', 'installation', 'servers'];
const added = (amount: number, noun: string) => (amount > 0 ? pluralize(amount, noun) : 'None yet');

function Guide({ brokers, installations }: { brokers: Broker[]; installations: Installation[] }) {
  const instances = useInstances().data ?? [];
  const amounts = [brokers.length, installations.length, instances.length];
  const [{ step }, setUrl] = useUrlState();
  // The initial step is chosen once, so that another user's change cannot replace a form that is being filled in.
  const [firstOpen] = useState(brokers.length === 0 ? 0 : installations.length === 0 ? 1 : 2);
  const active = step && STEPS.includes(step) ? STEPS.indexOf(step) : firstOpen;
  const go = (index: number) => {
    setUrl({ step: STEPS[index] }, { replace: false });
    window.scrollTo(0, 0);
  };
  const next = () => go(active + 1);
  // A step that was skipped keeps its number instead of a tick.
  const stepProps = (index: number, noun: string) => ({
    description: added(amounts[index] ?? 0, noun),
    completedIcon: amounts[index] ? undefined : index + 1,
    'aria-current': index === active ? ('step' as const) : undefined,
  });

  return (
    <>
      <Stepper active={active} onStepClick={go} size="sm" iconSize={30}>
        <Stepper.Step label="Broker" {...stepProps(0, 'broker')}>
          <BrokerStep brokers={brokers} onAdded={next} />
        </Stepper.Step>
        <Stepper.Step label="Installation" {...stepProps(1, 'installation')}>
          <InstallationStep installations={installations} onAdded={next} />
        </Stepper.Step>
        <Stepper.Step label="Servers" {...stepProps(2, 'instance')}>
          <ServersStep brokers={brokers} installations={installations} />
        </Stepper.Step>
      </Stepper>
      <Group mt="md" gap="xs" justify="flex-end">
        {active > 0 && (
          <Button variant="default" mr="auto" onClick={() => go(active - 1)}>
            Back
          </Button>
        )}
        {active < STEPS.length - 1 ? (
          <Button variant="default" onClick={next}>
            {amounts[active] ? 'Next' : 'Skip this step'}
          </Button>
        ) : (
          <ButtonLink to="/instances" variant={instances.length > 0 ? 'filled' : 'default'}>
            Go to Instances
          </ButtonLink>
        )}
      </Group>
    </>
  );
}

export function SetupPage() {
  const brokers = useBrokers();
  const installations = useInstallations();
  return (
    <Box maw={960} mx="auto">
      <PageHeader
        title="Set-up"
        description="Connect a broker and take on your RPC servers. Each step is saved at once, so you can leave and come back."
        actions={
          <TextLink to="/instances" size="sm">
            Skip set-up
          </TextLink>
        }
      />
      <GuardedView route="POST /brokers">
        <QueryState query={brokers}>
          {(known) => (
            <QueryState query={installations}>
              {(all) => <Guide brokers={known} installations={all.filter(({ root }) => root)} />}
            </QueryState>
          )}
        </QueryState>
      </GuardedView>
    </Box>
  );
}
