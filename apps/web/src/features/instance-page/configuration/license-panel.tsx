import type { Instance, LicenseContent } from '@exx/contract';
import { Input, SimpleGrid, Stack, Text } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, queryClient } from '../../../api/client.ts';
import { useBrokers } from '../../../api/estate.ts';
import { useDenial } from '../../../api/permissions.ts';
import { FormError } from '../../../shared/errors/form-errors.tsx';
import { QueryState } from '../../../shared/errors/query-state.tsx';
import { FactTable } from '../../../ui/facts.tsx';
import { Panel } from '../../../ui/panel.tsx';
import { EmptyState } from '../../../ui/states.tsx';
import { EditActions } from './editing/edit-actions.tsx';
import { ProblemList, ResultAlert } from './editing/problem-list.tsx';
import { ReviewDialog } from './editing/review-dialog.tsx';

const MAX_KB = 256;

async function readLicenseFile(file: File | null): Promise<string> {
  if (!file) throw new Error('Choose a license file first.');
  if (file.size > MAX_KB * 1024) throw new Error(`${file.name} is too large: a license file has at most ${MAX_KB} KB.`);
  return btoa(Array.from(new Uint8Array(await file.arrayBuffer()), (byte) => String.fromCharCode(byte)).join(''));
}

const passes = ({ problems }: LicenseContent) => !problems.some(({ blocking }) => blocking);

/** Lists a license's fields, with names such as `ProductName` shown as "Product Name". */
function LicenseFacts({ label, license }: { label: string; license: LicenseContent }) {
  const spaced = (name: string) => name.replace(/([a-z])([A-Z])/g, '$1 $2');
  return <FactTable label={label} facts={license.facts.map(({ name, value }) => [spaced(name), value])} />;
}

function BrokerExpiry({ name }: { name: string | null }) {
  const broker = useBrokers().data?.find((candidate) => candidate.name === name);
  const unknown = broker ? 'Not reported by the broker' : 'Not known: its broker has not been added';
  const expiry = broker?.licenseExpiry ?? unknown;
  const stale = broker?.staleSince && broker.licenseExpiry ? ' (stale)' : '';
  return <FactTable label={`Broker ${name ?? ''}`} facts={[['License expiry', expiry + stale]]} />;
}

export function LicensePanel({ instance: { installation, broker } }: { instance: Instance }) {
  const params = { installation };
  const queryKey = ['license', installation];
  const query = useQuery({ queryKey, queryFn: () => api('GET /installations/:installation/license', { params }) });
  const [draft, setDraft] = useState<{ file: File | null } | null>(null);
  const [reviewed, setReviewed] = useState<{ content: string; version: string | null } | null>(null);
  const denial = useDenial('PUT /installations/:installation/license', installation);

  const test = useMutation({
    async mutationFn() {
      const body = { content: await readLicenseFile(draft?.file ?? null) };
      return { ...body, ...(await api('POST /installations/:installation/license/tests', { params, body })) };
    },
  });
  const save = useMutation({
    mutationFn: (body: NonNullable<typeof reviewed>) =>
      api('PUT /installations/:installation/license', { params, body }),
    onSuccess: () => setDraft(null),
    onSettled() {
      setReviewed(null);
      test.reset();
      return queryClient.invalidateQueries({ queryKey });
    },
  });

  function change(next: typeof draft) {
    setDraft(next);
    test.reset();
    save.reset();
  }

  const review = (version: string | null) =>
    test.mutate(undefined, {
      onSuccess: (result) => passes(result) && setReviewed({ content: result.content, version }),
    });

  const actions = query.data && (
    <EditActions
      editing={draft !== null}
      dirty={Boolean(draft?.file)}
      obstacle={denial}
      onEdit={() => change({ file: null })}
      onTest={() => test.mutate()}
      onApply={() => review(query.data?.version ?? null)}
      onCancel={() => change(null)}
    />
  );
  const shared = `The license file serves all instances of the installation ${installation}.`;
  return (
    <Panel title="Licenses" actions={actions}>
      <QueryState query={query}>
        {(license) => (
          <Stack gap="sm">
            <Text size="xs" c="dimmed" mt={-8}>
              {license.file} · {shared}
            </Text>
            {draft && (
              <Input.Wrapper label="New license file" description={`XML, at most ${MAX_KB} KB.`} maw={420}>
                <Input type="file" pt={3} mt={4} onChange={(e) => change({ file: e.target.files?.[0] ?? null })} />
              </Input.Wrapper>
            )}
            <FormError error={test.error ?? save.error} />
            {save.data && (
              <ResultAlert ok>
                Saved.{save.data.backup && ` The former file is kept as ${save.data.backup}.`}
              </ResultAlert>
            )}
            {test.data && (
              <ResultAlert ok={passes(test.data)}>
                Test {passes(test.data) ? 'passed' : 'failed'}. Nothing was saved.
              </ResultAlert>
            )}
            <ProblemList problems={(test.data ?? license).problems} />
            {test.data && test.data.facts.length > 0 && <LicenseFacts label="New file" license={test.data} />}
            {license.version === null ? (
              <EmptyState title="No license file">Choose Edit to upload one.</EmptyState>
            ) : (
              <LicenseFacts label="Installed file" license={license} />
            )}
            <BrokerExpiry name={broker} />
            {reviewed && test.data && (
              <ReviewDialog
                saving={save.isPending}
                onSave={() => save.mutate(reviewed)}
                onClose={() => setReviewed(null)}
              >
                <SimpleGrid cols={{ base: 1, sm: 2 }} style={{ alignItems: 'start' }}>
                  <LicenseFacts label="Installed file" license={license} />
                  <LicenseFacts label="New file" license={test.data} />
                </SimpleGrid>
                <ProblemList problems={test.data.problems} />
                <Text size="sm">
                  {shared} {license.version !== null && 'The former file is kept as a backup.'}
                </Text>
              </ReviewDialog>
            )}
          </Stack>
        )}
      </QueryState>
    </Panel>
  );
}
