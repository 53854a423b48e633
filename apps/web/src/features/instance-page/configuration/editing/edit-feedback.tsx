import type { ConnectionTest, ResponseOf } from '@exx/contract';
import { Alert, Text } from '@mantine/core';
import { IconPencil } from '@tabler/icons-react';
import { usePermissionChecks } from '../../../../api/permissions.ts';
import { pluralize } from '../../../../lib/format.ts';
import { FormError } from '../../../../shared/errors/form-errors.tsx';
import { DeniableButton } from '../../../../shared/permissions/guarded.tsx';
import { EditConflict } from './edit-conflict.tsx';
import { ResultAlert } from './problem-list.tsx';
import { RestartOutcome } from './restart-outcome.tsx';
import { type ConfigEditState, isVersionConflict } from './use-config-edit.ts';

type TestResult = ResponseOf<'POST /instances/:installation/:id/configuration/:type/tests'>;

const TARGETS = { broker: 'Broker logon', 'back-end': 'Back end' };
const OUTCOMES = { passed: 'passed', failed: 'failed', skipped: 'not tried' };
const connectionFailed = ({ outcome }: ConnectionTest) => outcome === 'failed';

function summarizeTest({ ok, errors, problems, diff, connections }: TestResult): string {
  const faults = errors.length + problems.filter(({ blocking }) => blocking).length;
  if (!ok) return `Test failed: correct ${pluralize(faults, 'error')} before you apply. Nothing was saved.`;
  if (connections.some(connectionFailed)) return 'The checks passed, but a connection failed. Nothing was saved.';
  return diff.length === 0 ? 'Test passed: nothing would change.' : 'Test passed. Nothing is saved until you apply.';
}

/** Shows the result of the last test or save. */
export function EditFeedback({ edit, installation }: { edit: ConfigEditState; installation: string }) {
  const { test, save, draft, editedSinceTest } = edit;
  const denial = usePermissionChecks().roleDenial('administrator', installation);
  const error = test.error ?? save.error;
  if (draft && isVersionConflict(error)) return <EditConflict edit={edit} draft={draft} />;
  if (error) return <FormError error={error} />;
  if (save.data?.job) return <RestartOutcome job={save.data.job} onEnd={edit.query.refetch} />;
  if (save.isSuccess) return <ResultAlert ok>Saved.</ResultAlert>;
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
    <ResultAlert ok={ok && !connections.some(connectionFailed)}>
      {summarizeTest(test.data)}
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
    </ResultAlert>
  );
}
