import type { Instance, InstanceSetup, LauncherProposal } from '@exx/contract';
import { Alert, Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { type FormEvent, useState } from 'react';
import { api, queryClient } from '../../../api/client.ts';
import { toInstanceRef } from '../../../api/instance-changes.ts';
import { ownershipQuery } from '../../../api/ownership.ts';
import { FormError, fieldErrors } from '../../../shared/errors/form-errors.tsx';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import {
  type LauncherDraft,
  parseLauncherDraft,
  proposedDraft,
  toLauncherDraft,
} from '../../../shared/launcher/launcher-draft.ts';
import { LauncherFields, launcherFieldNames } from '../../../shared/launcher/launcher-fields.tsx';
import { GuardedFields } from '../../../shared/permissions/guarded.tsx';
import { monoInput } from '../../../ui/mono.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { useUrlState } from '../../../ui/url-state.ts';
import { setupQuery } from './queries.ts';

interface Props {
  instance: Instance;
  setup: InstanceSetup;
  proposal: LauncherProposal | null;
}

/** Focuses the proposal and scrolls to it, for a user who followed a link to review it. */
const takeFocus = (element: HTMLElement | null) => {
  element?.focus({ preventScroll: true });
  element?.scrollIntoView({ block: 'center' });
};

function LauncherForm({ instance, setup, proposal }: Props) {
  const [url, setUrl] = useUrlState();
  const [edited, setEdited] = useState<LauncherDraft>();
  const [script, setScript] = useState<string>();
  const reviewing = url.launcher === 'proposed' && proposal !== null;
  const stored = toLauncherDraft(setup.launcher);
  const draft = edited ?? (reviewing ? proposedDraft(proposal) : stored);
  const startScript = (script ?? setup.startScript)?.trim() || null;
  const newScript = draft.type === 'script' && startScript !== setup.startScript;
  const changed = newScript || Object.entries(draft).some(([key, to]) => to !== stored[key as keyof LauncherDraft]);
  const save = useMutation({
    mutationFn: async () =>
      api('PATCH /instances/:installation/:id/setup', {
        params: toInstanceRef(instance),
        body: { launcher: parseLauncherDraft(draft), ...(newScript && { startScript }) },
      }),
    onSuccess(saved) {
      queryClient.setQueryData(setupQuery(instance).queryKey, saved);
      setEdited(undefined);
      setScript(undefined);
      setUrl({ launcher: undefined });
    },
  });

  function submit(event: FormEvent) {
    event.preventDefault();
    save.mutate();
  }

  function review() {
    setEdited(undefined);
    setUrl({ launcher: 'proposed' });
  }

  return (
    <form onSubmit={submit}>
      <Stack gap="sm">
        {proposal && (
          <Alert role="status" p="sm" tabIndex={-1} ref={reviewing ? takeFocus : undefined}>
            <Stack gap="xs" align="flex-start" style={{ overflowWrap: 'anywhere' }}>
              {proposal.reason}
              {reviewing ? (
                <b>The proposal is filled in below. Check it, then save.</b>
              ) : (
                <Button size="xs" variant="default" onClick={review}>
                  Review the proposed launcher
                </Button>
              )}
            </Stack>
          </Alert>
        )}
        <LauncherFields
          instance={{ ...instance, configFile: setup.configFile }}
          draft={draft}
          error={save.error}
          onChange={setEdited}
        >
          <TextInput
            label="Start script"
            description="Its path starts at the installation's folder. It runs in the folder of the config file."
            value={script ?? setup.startScript ?? ''}
            error={fieldErrors(save.error).startScript}
            onChange={({ target }) => setScript(target.value)}
            {...monoInput}
          />
        </LauncherFields>
        <FormError error={save.error} fields={launcherFieldNames(draft, save.error)} />
        <Group gap="sm">
          <Button type="submit" disabled={!changed} loading={save.isPending}>
            Save launcher
          </Button>
          <Text role="status" size="sm" c="green">
            {save.isSuccess && !changed && 'Launcher saved.'}
          </Text>
        </Group>
      </Stack>
    </form>
  );
}

export function LauncherPanel({ instance }: { instance: Instance }) {
  const query = useQuery(setupQuery(instance));
  const proposal = useQuery(ownershipQuery(instance)).data?.proposal ?? null;
  return (
    <Panel title="Start and stop">
      <QueryState query={query}>
        {(setup) => (
          <GuardedFields route="PATCH /instances/:installation/:id/setup" installation={instance.installation}>
            <LauncherForm instance={instance} setup={setup} proposal={proposal} />
          </GuardedFields>
        )}
      </QueryState>
    </Panel>
  );
}
