import type { Installation } from '@exx/contract';
import { Group, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { api, queryClient } from '../../api/client.ts';
import { refreshInstallations } from '../../api/installations.ts';
import { FormError } from '../../shared/errors/form-errors.tsx';
import { FoldersInput, folderFields, parsePaths } from '../../shared/installations/paths-input.tsx';
import { GuardedButton } from '../../shared/permissions/guarded.tsx';
import { Panel } from '../../ui/panel.tsx';

export function AllowedFolders({ installation: { name, allowedFolders } }: { installation: Installation }) {
  const [edited, setEdited] = useState<string | null>(null);
  const text = edited ?? allowedFolders.join('\n');
  const save = useMutation({
    mutationFn: () =>
      api('PATCH /installations/:installation', {
        params: { installation: name },
        body: { allowedFolders: parsePaths(text) },
      }),
    async onSuccess() {
      void queryClient.invalidateQueries({ queryKey: ['discovered', name] });
      await refreshInstallations();
      setEdited(null);
    },
  });
  return (
    <Panel title="File access">
      <Stack gap="sm" maw={680}>
        <FoldersInput value={text} error={save.error} onChange={setEdited} />
        <FormError error={save.error} fields={folderFields(save.error)} />
        <Group gap="sm">
          <GuardedButton
            route="PATCH /installations/:installation"
            installation={name}
            variant="default"
            disabled={edited === null}
            loading={save.isPending}
            onClick={() => save.mutate()}
          >
            Save folders
          </GuardedButton>
          <Text role="status" size="sm" c="green">
            {save.isSuccess && edited === null && 'Saved.'}
          </Text>
        </Group>
      </Stack>
    </Panel>
  );
}
