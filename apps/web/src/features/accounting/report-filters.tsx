import type { AccountingSelection } from '@exx/contract';
import { Button, Group, Input, NativeSelect, SegmentedControl, TextInput } from '@mantine/core';
import { IconX } from '@tabler/icons-react';
import { formatTime } from '../../lib/format.ts';
import { useUrlState } from '../../ui/url-state.ts';
import { FILTERS, GROUPINGS, RANGES } from './selection.ts';

const BOUNDS = [
  ['from', 'From'],
  ['to', 'Before'],
] as const;

const inputText = (time?: string) => (time ? formatTime(time).slice(0, 16).replace(' ', 'T') : '');

export function ReportFilters({
  selection,
  installations,
}: {
  selection: AccountingSelection;
  installations: string[];
}) {
  const [state, update] = useUrlState();
  return (
    <Group gap="xs" align="flex-end">
      <Input.Wrapper label="Group by" labelElement="div">
        <SegmentedControl
          aria-label="Group by"
          display="flex"
          data={Object.entries(GROUPINGS).map(([value, label]) => ({ value, label }))}
          value={selection.by}
          onChange={(by) => update({ by, sort: undefined })}
        />
      </Input.Wrapper>
      <NativeSelect
        label="Time range"
        data={RANGES.map(([value, label]) => ({ value, label }))}
        value={state.range ?? ''}
        onChange={({ target: { value: range } }) => {
          const { from, to } = range === 'custom' ? selection : { from: undefined, to: undefined };
          update({ range, from, to });
        }}
      />
      {state.range === 'custom' &&
        BOUNDS.map(([name, label]) => (
          <TextInput
            key={name}
            type="datetime-local"
            label={label}
            step={3600}
            value={state[name]?.endsWith('Z') ? inputText(selection[name]) : (state[name] ?? '')}
            onChange={(event) => update({ [name]: event.target.value })}
          />
        ))}
      {(installations.length > 1 || state.installation) && (
        <NativeSelect
          label="Installation"
          data={[{ value: '', label: 'All' }, ...new Set([...installations, state.installation ?? []].flat())]}
          value={state.installation ?? ''}
          onChange={(event) => update({ installation: event.target.value })}
        />
      )}
      {FILTERS.filter((name) => state[name]).map((name) => (
        <Button
          key={name}
          variant="light"
          aria-label={`Clear the filter ${GROUPINGS[name]}: ${state[name]}`}
          rightSection={<IconX size={14} />}
          onClick={() => update({ [name]: undefined })}
        >
          {GROUPINGS[name]}: {state[name]}
        </Button>
      ))}
    </Group>
  );
}
