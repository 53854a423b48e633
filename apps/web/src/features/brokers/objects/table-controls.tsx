import type { ObjectField, ObjectRecord, ObjectTypeInfo } from '@exx/contract';
import { Button, Checkbox, Group, Pill, Popover, Stack, TextInput } from '@mantine/core';
import { clearFieldFilter, fieldFiltersFromUrl } from '../../../shared/navigation/broker-tabs.ts';
import { useUrlState } from '../../../ui/url-state.ts';
import { toCsv } from './csv.ts';
import type { Columns } from './use-table-view.ts';

export function ExportButton({
  name,
  columns,
  records,
}: {
  name: string;
  columns: ObjectField[];
  records: () => ObjectRecord[];
}) {
  function save() {
    const href = URL.createObjectURL(new Blob([toCsv(columns, records())], { type: 'text/csv' }));
    Object.assign(document.createElement('a'), { href, download: `${name}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  }
  return (
    <Button size="xs" variant="default" onClick={save}>
      Export CSV
    </Button>
  );
}

export function ColumnChooser({ available, columns, choose }: Columns) {
  const chosen = columns.map(({ name }) => name);
  return (
    <Popover position="bottom-end" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button size="xs" variant="default">
          Columns
        </Button>
      </Popover.Target>
      <Popover.Dropdown mah={400} style={{ overflowY: 'auto' }}>
        <Stack gap={8}>
          <Button size="compact-xs" variant="default" onClick={() => choose([])}>
            Default columns
          </Button>
          {available.map(({ name, label }) => (
            <Checkbox
              key={name}
              size="xs"
              label={label}
              checked={chosen.includes(name)}
              disabled={chosen.length === 1 && chosen[0] === name}
              onChange={({ target }) =>
                choose(target.checked ? [...chosen, name] : chosen.filter((each) => each !== name))
              }
            />
          ))}
        </Stack>
      </Popover.Dropdown>
    </Popover>
  );
}

export function ObjectFilters({ info }: { info: ObjectTypeInfo }) {
  const [url, update] = useUrlState();
  return (
    <Group gap="xs">
      <TextInput
        type="search"
        size="xs"
        w={200}
        maxLength={256}
        aria-label={`Filter ${info.label}`}
        placeholder="Filter"
        value={url.q ?? ''}
        onChange={({ target }) => update({ q: target.value })}
      />
      {Object.entries(fieldFiltersFromUrl(url)).map(([field, value]) => {
        const label = info.fields.find(({ name }) => name === field)?.label ?? field;
        return (
          <Pill
            key={field}
            maw={320}
            withRemoveButton
            removeButtonProps={{ 'aria-label': `Remove the filter on ${label}`, 'aria-hidden': false, tabIndex: 0 }}
            onRemove={() => update(clearFieldFilter(field))}
          >
            {label}: {value}
          </Pill>
        );
      })}
      {info.fields.some(({ name }) => name === 'address') && (
        <Checkbox
          size="xs"
          label="Internal SAG services"
          checked={url.internal === '1'}
          onChange={({ target }) => update({ internal: target.checked ? '1' : undefined })}
        />
      )}
    </Group>
  );
}
