import type { License } from '@exx/contract';
import { NativeSelect, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { useInstances } from '../../api/estate.ts';
import { useInstallations } from '../../api/installations.ts';
import { ComparedValues } from '../../shared/config/compared-values.tsx';
import { QueryState } from '../../shared/errors/query-state.tsx';
import { Panel } from '../../ui/panel.tsx';
import { useUrlState } from '../../ui/url-state.ts';

type Pair = { pair: [string, string] };
type Values = Parameters<typeof ComparedValues>[0]['values'];

function Differences({ title, pair, load }: Pair & { title: string; load: () => Promise<Values> }) {
  const query = useQuery({ queryKey: ['installation-comparison', ...pair, title], queryFn: load });
  return (
    <Stack gap={4}>
      <Title order={3} size="sm">
        {title}
      </Title>
      <QueryState query={query}>
        {(values) =>
          values.some(({ differs }) => differs) ? (
            <ComparedValues label={title} headings={pair} values={values.filter(({ differs }) => differs)} />
          ) : (
            <Text size="sm" c="dimmed">
              No differences.
            </Text>
          )
        }
      </QueryState>
    </Stack>
  );
}

const licenseFacts = ({ version, facts }: License) =>
  new Map([
    ['License file', version ? 'present' : 'missing'],
    ...facts.map(({ name, value }) => [name, value] as const),
  ]);

async function compareLicenses(pair: string[]): Promise<Values> {
  const read = (installation: string) => api('GET /installations/:installation/license', { params: { installation } });
  const sides = (await Promise.all(pair.map(read))).map(licenseFacts);
  return [...new Set(sides.flatMap((facts) => [...facts.keys()]))].map((key) => {
    const side = (index: number) => ({ value: sides[index]?.get(key) ?? null, isDefault: false });
    return { key, secret: false, differs: side(0).value !== side(1).value, left: side(0), right: side(1) };
  });
}

function InstallationComparison({ pair }: Pair) {
  const [left, right] = pair;
  return (
    <QueryState query={useInstances()}>
      {(instances) => {
        const find = (side: string, id: string) =>
          instances.find((each) => each.installation === side && each.id === id);
        const only = (side: string, other: string) =>
          instances.filter(({ installation, id }) => installation === side && !find(other, id)).map(({ id }) => id);
        const common = instances.filter(
          (each) => each.installation === left && each.managed && find(right, each.id)?.managed,
        );
        return (
          <>
            <SimpleGrid cols={{ base: 1, sm: 2 }}>
              {[[left, right] as const, [right, left] as const].map(([side, other]) => (
                <div key={side}>
                  <Title order={3} size="sm">
                    Only in {side}
                  </Title>
                  <Text size="sm" style={{ whiteSpace: 'pre-line', overflowWrap: 'anywhere' }}>
                    {only(side, other).join('\n') || 'No instance.'}
                  </Text>
                </div>
              ))}
            </SimpleGrid>
            <Differences title="License" pair={pair} load={() => compareLicenses(pair)} />
            {common.map(({ id }) => {
              const query = { left: `${left}/${id}`, right: `${right}/${id}` };
              return (
                <Differences
                  key={id}
                  title={id}
                  pair={pair}
                  load={async () => (await api('GET /instance-comparison', { query })).items}
                />
              );
            })}
          </>
        );
      }}
    </QueryState>
  );
}

export function ComparePanel() {
  const [state, update] = useUrlState();
  const { left, right } = state;
  const names = useInstallations().data?.flatMap(({ name, root }) => (root ? name : [])) ?? [];
  if (names.length < 2) return null;
  return (
    <Panel title="Compare two installations">
      <Stack>
        <Text size="sm" c="dimmed">
          Instances are paired by id. Saved values are compared, with defaults applied; secrets are not.
        </Text>
        <SimpleGrid cols={{ base: 1, sm: 2 }}>
          {Object.entries({ left: 'Left installation', right: 'Right installation' }).map(([side, label]) => (
            <NativeSelect
              key={side}
              label={label}
              data={[
                { value: '', label: 'Choose one' },
                ...names.filter((name) => name !== (side === 'left' ? right : left)),
              ]}
              value={state[side] ?? ''}
              onChange={({ target }) => update({ [side]: target.value })}
            />
          ))}
        </SimpleGrid>
        {left && right && left !== right && <InstallationComparison pair={[left, right]} />}
      </Stack>
    </Panel>
  );
}
