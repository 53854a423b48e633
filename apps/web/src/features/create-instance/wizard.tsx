import { type FieldInput, isFieldVisible, kinds } from '@exx/config';
import type { InstancePlan } from '@exx/contract';
import { Button, Group, Paper, Stack, Stepper, Title } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useNavigate } from '@tanstack/react-router';
import { type FormEvent, useState } from 'react';
import { api } from '../../api/client.ts';
import { toInstanceRef } from '../../api/instance-changes.ts';
import { FieldInputs } from '../../shared/config/config-fields.tsx';
import { LeaveGuard } from '../../shared/dialogs/leave-guard.tsx';
import { FormError, fieldErrors } from '../../shared/errors/form-errors.tsx';
import { useUrlState } from '../../ui/url-state.ts';
import { type Basics, BasicsStep } from './basics-step.tsx';
import { KnownBrokers } from './known-brokers.tsx';
import { SummaryStep } from './summary-step.tsx';

export function Wizard({ installations }: { installations: string[] }) {
  const [{ installation: wanted }] = useUrlState();
  const navigate = useNavigate();
  const [basics, setBasics] = useState<Basics>({
    installation: installations.find((name) => name === wanted) ?? installations[0] ?? '',
    kind: 'RpcServerImsConnect',
    name: '',
  });
  const [entered, setEntered] = useState<FieldInput>({});
  const [step, setStep] = useState(0);
  const [errors, setErrors] = useState<Record<string, string | undefined>>({});
  const [plan, setPlan] = useState<InstancePlan>();

  const groups = kinds[basics.kind].wizard;
  const fields = groups.flatMap((group) => group.fields);
  const values = Object.fromEntries(fields.map(({ name, initial = '' }) => [name, entered[name] ?? initial]));
  const asked = fields.filter((field) => isFieldVisible(field, values));
  const body = { ...basics, fields: Object.fromEntries(asked.map(({ name }) => [name, values[name] ?? ''])) };
  const labels = ['Instance', ...groups.map(({ label }) => label), 'Summary'];
  const last = labels.length - 1;
  const group = groups[step - 1];
  const stepOf = (field: string) => groups.findIndex((one) => one.fields.some(({ name }) => name === field)) + 1;

  /**
   * Moves to step `furthest`, or to the first earlier step that has an error. Errors in later steps are not shown yet.
   */
  function advance(found: Record<string, string | undefined>, furthest: number) {
    const due = Object.entries(found).filter(([field]) => stepOf(field) < furthest);
    setErrors(Object.fromEntries(due));
    setStep(Math.min(furthest, ...due.map(([field]) => stepOf(field))));
  }

  const check = useMutation({
    mutationFn: (_target: number) => api('POST /instance-tests', { body }),
    onSuccess(result, target) {
      setPlan(result);
      advance(Object.fromEntries(result.errors.map(({ field, message }) => [field, message])), target);
    },
  });
  const create = useMutation({
    mutationFn: () => api('POST /instances', { body }),
    onSuccess: (created) =>
      navigate({ to: '/instances/$installation/$id', params: toInstanceRef(created), ignoreBlocker: true }),
    onError: (error) => advance(fieldErrors(error), last),
  });
  const busy = check.isPending || create.isPending;

  function submit(event: FormEvent) {
    event.preventDefault();
    if (busy) return;
    if (step === last) return create.mutate();
    create.reset();
    check.mutate(step + 1);
  }

  function enter(changes: FieldInput) {
    setEntered({ ...entered, ...changes });
    setErrors(Object.fromEntries(Object.entries(errors).filter(([field]) => !(field in changes))));
  }

  return (
    <Paper component="form" aria-label="Create instance" withBorder p="md" maw={900} onSubmit={submit} noValidate>
      <Stack gap="md">
        <Stepper active={step} size="xs" allowNextStepsSelect={false} onStepClick={setStep}>
          {labels.map((label) => (
            <Stepper.Step key={label} label={label} />
          ))}
        </Stepper>
        <Title order={2} aria-live="polite">
          {labels[step]}
        </Title>
        {step === 0 && (
          <BasicsStep
            {...{ basics, installations, errors }}
            onChange={(next) => {
              setBasics(next);
              setErrors({});
            }}
          />
        )}
        {group?.id === 'BROKER' && basics.kind !== 'Broker' && <KnownBrokers onPick={enter} />}
        {group && (
          <FieldInputs {...{ values, errors }} fields={group.fields} onChange={(name, to) => enter({ [name]: to })} />
        )}
        {step === last && plan && <SummaryStep {...{ basics, values, plan }} />}
        <FormError
          error={check.error ?? create.error}
          fields={['name', 'startScript', ...asked.map(({ name }) => name)]}
        />
        <Group gap="xs">
          <Button variant="default" disabled={step === 0 || busy} onClick={() => setStep(step - 1)}>
            Back
          </Button>
          <Button type="submit" loading={create.isPending}>
            {step === last ? 'Finish' : 'Next'}
          </Button>
        </Group>
      </Stack>
      {(basics.name !== '' || Object.keys(entered).length > 0) && <LeaveGuard />}
    </Paper>
  );
}
