import type { Scenario } from '@exx/contract';
import { Badge, Group, SimpleGrid, Stack, Text } from '@mantine/core';
import { queryOptions, useMutation, useQuery } from '@tanstack/react-query';
import { api, queryClient } from '../../api/client.ts';
import { FormError } from '../../shared/errors/form-errors.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { Panel } from '../../ui/panel.tsx';

const REFRESH_MS = 3000;

const scenariosQuery = queryOptions({
  queryKey: ['scenarios'],
  queryFn: () => api('GET /scenarios'),
  refetchInterval: ({ state }) => (state.data?.total === 0 ? false : REFRESH_MS),
});

/** Shows nothing unless the console has scenarios, as the demo does. */
export function ScenarioPanel() {
  const { data } = useQuery(scenariosQuery);
  const change = useMutation({
    mutationFn: ({ id, active }: Scenario) =>
      api('PUT /scenarios/:scenario', { params: { scenario: id }, body: { active: !active } }),
    onSettled: () => queryClient.invalidateQueries(scenariosQuery),
  });
  if (!data?.total) return null;
  return (
    <Panel title="Demo scenarios">
      <Stack gap="sm">
        <Text size="sm" c="dimmed">
          Each one causes a real fault in the sandbox. The console has to find it from what it measures.
        </Text>
        <FormError error={change.error} />
        <SimpleGrid cols={{ base: 1, md: 2, xl: 3 }} spacing="lg" verticalSpacing="sm">
          {data.items.map((scenario) => {
            const { id, title, description, active } = scenario;
            const verb = active ? 'Undo' : 'Trigger';
            return (
              <Group key={id} wrap="nowrap" align="flex-start" gap="sm">
                <GuardedButton
                  route="PUT /scenarios/:scenario"
                  size="xs"
                  w={88}
                  flex="none"
                  variant={active ? 'filled' : 'default'}
                  aria-label={`${verb}: ${title}`}
                  loading={change.isPending && change.variables.id === id}
                  onClick={() => change.isPending || change.mutate(scenario)}
                >
                  {verb}
                </GuardedButton>
                <div>
                  <Group gap="xs">
                    <Text fw={600}>{title}</Text>
                    {active && <Badge variant="default">Active</Badge>}
                  </Group>
                  <Text size="sm" c="dimmed">
                    {description}
                  </Text>
                </div>
              </Group>
            );
          })}
        </SimpleGrid>
      </Stack>
    </Panel>
  );
}
