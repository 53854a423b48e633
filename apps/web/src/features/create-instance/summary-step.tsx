import { type FieldInput, kinds } from '@exx/config';
import type { InstancePlan } from '@exx/contract';
import { Alert } from '@mantine/core';
import { IconAlertTriangle } from '@tabler/icons-react';
import { FieldValues } from '../../shared/config/config-fields.tsx';
import { launcherFacts } from '../../shared/launcher/launcher-facts.ts';
import { FactTable } from '../../ui/facts.tsx';
import type { Basics } from './basics-step.tsx';

export function SummaryStep({ basics, values, plan }: { basics: Basics; values: FieldInput; plan: InstancePlan }) {
  const kind = kinds[basics.kind];
  const entered = Object.keys(values).filter((name) => values[name]?.trim());
  const launch = launcherFacts(plan.launcher, plan.startScript);
  return (
    <>
      {kind.mainframe && (
        <Alert p="sm">
          The console writes the config member and observes the service. Transfer the member to its host, and start the
          server there or through a start command (Administration).
        </Alert>
      )}
      {launch.length === 0 && !kind.mainframe && (
        <Alert color="yellow" icon={<IconAlertTriangle size={18} />} p="sm">
          The installation's bin folder has no {kind.startScript}, so the instance gets no launcher. To start it, choose
          one under Administration.
        </Alert>
      )}
      <FactTable
        label="Instance"
        facts={[
          ['Name', basics.name],
          ['Kind', kind.label],
          ['Installation', basics.installation],
          ['Component ID', plan.id],
          ['Config file', plan.configFile],
          ...launch,
          ['Trace command', plan.traceCommand ?? ''],
        ]}
      />
      {kind.wizard.map(({ id, label, fields }) => (
        <FieldValues
          key={id}
          values={plan.fields}
          storedSecrets={entered}
          fields={fields.map((field) => ({ ...field, section: label }))}
        />
      ))}
    </>
  );
}
