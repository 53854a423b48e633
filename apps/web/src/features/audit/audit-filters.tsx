import { Group, NativeSelect, TextInput } from '@mantine/core';
import { useEffect, useState } from 'react';
import { useUrlState } from '../../ui/url-state.ts';
import { RESULTS } from './audit-table.tsx';

const FIELDS = [
  {
    name: 'text',
    label: 'Search',
    type: 'search',
    placeholder: 'Action, target, address or diff',
    maxLength: 200,
    flex: '1 1 220px',
  },
  { name: 'user', label: 'User', maxLength: 200, w: 130 },
  { name: 'installation', label: 'Installation', maxLength: 64, w: 130 },
  { name: 'from', label: 'From', type: 'datetime-local', max: '9999-12-31T23:59' },
  { name: 'to', label: 'To', type: 'datetime-local', max: '9999-12-31T23:59' },
];
const CHOICES = [
  { value: '', label: 'Any' },
  ...Object.entries(RESULTS).map(([value, { label }]) => ({ value, label })),
];

function Field({ name, ...props }: (typeof FIELDS)[number]) {
  const [{ [name]: inUrl = '' }, update] = useUrlState();
  // The input keeps its own state, because the URL updates a moment later and would move the caret.
  const [value, setValue] = useState(inUrl);
  useEffect(() => setValue(inUrl), [inUrl]);
  return (
    <TextInput
      {...props}
      size="xs"
      value={value}
      onChange={({ currentTarget }) => {
        setValue(currentTarget.value);
        update({ [name]: currentTarget.value, before: undefined });
      }}
    />
  );
}

export function AuditFilters() {
  const [{ result = '' }, update] = useUrlState();
  return (
    <Group gap="xs" mb="sm" align="flex-end">
      {FIELDS.map((field) => (
        <Field key={field.name} {...field} />
      ))}
      <NativeSelect
        label="Result"
        size="xs"
        data={CHOICES}
        value={result}
        onChange={({ currentTarget }) => update({ result: currentTarget.value, before: undefined })}
      />
    </Group>
  );
}
