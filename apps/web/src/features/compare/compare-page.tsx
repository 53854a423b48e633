import { Checkbox, Group, Paper, Select, SimpleGrid, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { useInstances } from '../../api/estate.ts';
import { instanceKey } from '../../api/instance-changes.ts';
import { pluralize } from '../../lib/format.ts';
import { ComparedValues } from '../../shared/config/compared-values.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { TextLink } from '../../ui/links.tsx';
import { PageHeader } from '../../ui/page-header.tsx';
import { EmptyState } from '../../ui/states.tsx';
import { useUrlState } from '../../ui/url-state.ts';

const SIDES = { left: 'Left instance', right: 'Right instance' };

function InstanceComparison({ left, right, headings }: { left: string; right: string; headings: [string, string] }) {
  const [{ only }, update] = useUrlState();
  const query = useQuery({
    queryKey: ['comparison', left, right],
    queryFn: () => api('GET /instance-comparison', { query: { left, right } }),
  });
  return (
    <QueryState query={query}>
      {({ items }) => {
        const differences = items.filter(({ differs }) => differs);
        const values = only ? differences : items;
        return (
          <Paper withBorder p="md">
            <Group justify="space-between" mb="xs">
              <Text size="sm" role="status">
                {pluralize(differences.length, 'difference')} in {pluralize(items.length, 'key')}
              </Text>
              <Checkbox
                label="Differences only"
                checked={Boolean(only)}
                onChange={({ target }) => update({ only: target.checked ? 'differences' : undefined })}
              />
            </Group>
            {values.length > 0 ? (
              <ComparedValues label="Values" headings={headings} values={values} />
            ) : (
              <EmptyState title="No differences">Their secrets may still differ.</EmptyState>
            )}
          </Paper>
        );
      }}
    </QueryState>
  );
}

export function ComparePage() {
  const [state, update] = useUrlState();
  const { left, right } = state;
  const options = (useInstances().data ?? [])
    .filter(({ managed }) => managed)
    .map((instance) => ({ value: instanceKey(instance), label: `${instance.name} (${instance.installation})` }));
  const labelOf = (key: string) => options.find(({ value }) => value === key)?.label ?? key;
  return (
    <>
      <PageHeader
        title="Compare instances"
        description="Saved values, with defaults applied. Secrets show only as set or not set, and are not compared."
        parents={[
          <TextLink key="instances" to="/instances" size="sm">
            Instances
          </TextLink>,
        ]}
      />
      <Stack>
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          {Object.entries(SIDES).map(([side, label]) => (
            <Select
              key={side}
              label={label}
              data={options}
              searchable
              limit={100}
              allowDeselect={false}
              nothingFoundMessage="No managed instance has this name"
              value={state[side] ?? null}
              onChange={(value) => update({ [side]: value ?? undefined })}
            />
          ))}
        </SimpleGrid>
        {left && right ? (
          <InstanceComparison
            left={left}
            right={right}
            headings={[labelOf(left), left === right ? 'The same instance' : labelOf(right)]}
          />
        ) : (
          <EmptyState title="Choose two instances">Their values appear side by side.</EmptyState>
        )}
      </Stack>
    </>
  );
}
