import type { ConnectionTest, ResponseOf } from '@exx/contract';
import { Alert, Text } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import { useDenials } from '../../../../api/permissions.ts';
import { count } from '../../../../lib/format.ts';
import { FormError } from '../../../../shared/errors/form-errors.tsx';
import { DeniableButton } from '../../../../shared/permissions/guarded.tsx';
import { Outcome } from './problem-list.tsx';
import { RestartOutcome } from './restart-outcome.tsx';
import { StaleVersions } from './stale-versions.tsx';
import { type Edit, isStale } from './use-config-edit.ts';

type Tested = ResponseOf<'POST /instances/:installation/:id/configuration/:type/tests'>;

const TARGETS = { broker: 'Broker logon', 'back-end': 'Back end' };
const OUTCOMES = { passed: 'passed', failed: 'failed', skipped: 'not tried' };
const hasFailed = ({ outcome }: ConnectionTest) => outcome === 'failed';

function verdict({ ok, errors, problems, diff, connections }: Tested): string {
  const faults = errors.length + problems.filter(({ blocking }) => blocking).length;
  if (!ok) return `Test failed: correct ${count(faults, 'error')} before you apply. Nothing was saved.`;
  if (connections.some(hasFailed)) return 'The checks passed, but a connection failed. Nothing was saved.';
  return diff.length === 0 ? 'Test passed: nothing would change.' : 'Test passed. Nothing is saved until you apply.';
}

/** How the last test or save ended. */
export function EditFeedback({ edit, installation }: { edit: Edit; installation: string }) {
  const { test, save, draft, editedSinceTest } = edit;
  const denial = useDenials().ofRole('administrator', installation);
  const error = test.error ?? save.error;
  if (draft && isStale(error)) return <StaleVersions edit={edit} draft={draft} />;
  if (error) return <FormError error={error} />;
  if (save.data?.job) return <RestartOutcome begun={save.data.job} onEnd={edit.query.refetch} />;
  if (save.isSuccess) return <Outcome ok>Saved.</Outcome>;
  if (test.isPending || (test.data && editedSinceTest)) {
    return (
      <Alert role="status" color="gray" icon={<IconPencil size={18} />} py={8} px="sm">
        {test.isPending ? 'Testing…' : 'Edited since the last test.'}
      </Alert>
    );
  }
  if (!test.data) return null;
  const { ok, connections, passwordWithheld } = test.data;
  return (
    <Outcome ok={ok && !connections.some(hasFailed)}>
      {verdict(test.data)}
      {connections.map(({ target, outcome, message }) => (
        <Text key={target} size="sm" mt={4}>
          <b>
            {TARGETS[target]} {OUTCOMES[outcome]}:
          </b>{' '}
          {message}
        </Text>
      ))}
      {passwordWithheld && (
        <DeniableButton denial={denial} mt={6} size="xs" variant="default" onClick={() => edit.runTest(true)}>
          Send the stored password to this address
        </DeniableButton>
      )}
    </Outcome>
  );
}
