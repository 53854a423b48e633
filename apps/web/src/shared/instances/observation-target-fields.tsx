import { kinds } from '@exx/config';
import { Group, NativeSelect } from '@mantine/core';
import { useState } from 'react';
import { useInstallations } from '../../api/installations.ts';

export interface ObservationTarget {
  kind: string;
  installation: string;
}

const KINDS = Object.values(kinds).flatMap(({ id, label }) => (id === 'Broker' ? [] : { value: id, label }));

/** Inputs for the kind and installation of an observed instance. */
export function ObservationTargetFields({
  place,
  onChange,
}: {
  place: ObservationTarget;
  onChange: (place: ObservationTarget) => void;
}) {
  const [first] = useState(place.installation);
  const names = useInstallations().data?.map(({ name }) => name) ?? [];
  const inputProps = (field: keyof ObservationTarget) => ({
    value: place[field],
    onChange: (event: { target: { value: string } }) => onChange({ ...place, [field]: event.target.value }),
  });
  return (
    <Group gap="sm">
      <NativeSelect label="Observe as" data={KINDS} {...inputProps('kind')} />
      <NativeSelect label="In installation" data={[...new Set([first, ...names])]} {...inputProps('installation')} />
    </Group>
  );
}
