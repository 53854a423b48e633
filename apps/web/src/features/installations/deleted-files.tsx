import type { DeletedFile } from '@exx/contract';
import { Button, Group, Stack, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { api, queryClient } from '../../api/client.ts';
import { useDenial } from '../../api/permissions.ts';
import { formatTime } from '../../lib/format.ts';
import { FormError } from '../../shared/errors/form-errors.tsx';
import { ErrorState } from '../../shared/errors/query-state.tsx';
import { Mono } from '../../ui/mono.tsx';
import { Panel } from '../../ui/panel.tsx';

/** Lists deleted config files that can be restored. Most installations have none, and then the panel is hidden. */
export function DeletedFiles({ installation }: { installation: string }) {
  const { data, error, refetch } = useQuery({
    queryKey: ['deleted-files', installation],
    queryFn: () => api('GET /installations/:installation/deleted-files', { params: { installation } }),
    enabled: !useDenial('GET /installations/:installation/deleted-files', installation),
  });
  const restore = useMutation({
    mutationFn: ({ id }: DeletedFile) =>
      api('POST /installations/:installation/deleted-files/:file/restoration', {
        params: { installation, file: String(id) },
      }),
    onSuccess() {
      void queryClient.invalidateQueries({ queryKey: ['discovered', installation] });
      return refetch();
    },
  });
  const files = data?.items ?? [];
  if (files.length === 0 && !error && restore.isIdle) return null;
  return (
    <Panel title="Deleted config files">
      <Stack gap="xs">
        {error && <ErrorState error={error} onRetry={refetch} />}
        {files.map((file) => (
          <Group key={file.id} justify="space-between" wrap="nowrap" maw={880}>
            <div style={{ overflowWrap: 'anywhere', minWidth: 0 }}>
              <Mono>{file.path}</Mono>
              <Text size="xs" c="dimmed">
                Deleted with {file.instance} by {file.user} at {formatTime(file.deletedAt)}
              </Text>
            </div>
            <Button
              size="xs"
              variant="default"
              flex="none"
              aria-label={`Restore ${file.path}`}
              loading={restore.isPending && restore.variables.id === file.id}
              onClick={() => restore.mutate(file)}
            >
              Restore
            </Button>
          </Group>
        ))}
        <FormError error={restore.error} />
        <Text role="status" size="sm" c={restore.data ? 'green' : 'dimmed'} style={{ overflowWrap: 'anywhere' }}>
          {restore.data
            ? `Restored ${restore.data.path}. Adopt it to have its instance again.`
            : 'Restoring puts a file back where it was. It never overwrites one.'}
        </Text>
      </Stack>
    </Panel>
  );
}
