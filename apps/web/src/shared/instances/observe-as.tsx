import { kinds } from '@exx/config';
import { Group, NativeSelect } from '@mantine/core';
import { useState } from 'react';
import { useInstallations } from '../../api/installations.ts';

export interface Place {
  kind: string;
  installation: string;
}

const KINDS = Object.values(kinds).flatMap(({ id, label }) => (id === 'Broker' ? [] : { value: id, label }));

/** The kind and installation of an observed instance. */
export function ObserveAs({ place, onChange }: { place: Place; onChange: (place: Place) => void }) {
  const [first] = useState(place.installation);
  const names = useInstallations().data?.map(({ name }) => name) ?? [];
  const bound = (field: keyof Place) => ({
    value: place[field],
    onChange: (event: { target: { value: string } }) => onChange({ ...place, [field]: event.target.value }),
  });
  return (
    <Group gap="sm">
      <NativeSelect label="Observe as" data={KINDS} {...bound('kind')} />
      <NativeSelect label="In installation" data={[...new Set([first, ...names])]} {...bound('installation')} />
    </Group>
  );
}
