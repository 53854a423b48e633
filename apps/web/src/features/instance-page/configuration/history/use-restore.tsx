import type { ApplyOptions, Instance } from '@exx/contract';
import { useMutation } from '@tanstack/react-query';
import { api, queryClient } from '../../../../api/client.ts';
import { toInstanceRef } from '../../../../api/instance-changes.ts';
import { followJobs } from '../../../../api/jobs.ts';
import { FormError } from '../../../../shared/errors/form-errors.tsx';
import { useUrlState } from '../../../../ui/url-state.ts';
import { ChangeReview } from '../editing/change-review.tsx';
import { ResultAlert } from '../editing/problem-list.tsx';
import { RestartOutcome } from '../editing/restart-outcome.tsx';

const refresh = () => queryClient.invalidateQueries({ queryKey: ['revisions'] });

/**
 * Restores a revision after a review. The caller renders `feedback`, which holds the review dialog and then the result.
 */
export function useRestore(instance: Instance) {
  const [, update] = useUrlState();
  const revisionParams = (number: number) => ({ ...toInstanceRef(instance), revision: String(number) });
  const test = useMutation({
    mutationFn: (number: number) =>
      api('POST /instances/:installation/:id/revisions/:revision/restore-tests', { params: revisionParams(number) }),
  });
  const save = useMutation({
    mutationFn: ({ number, ...body }: ApplyOptions & { number: number; version: string }) =>
      api('POST /instances/:installation/:id/revisions/:revision/restores', { params: revisionParams(number), body }),
    async onSuccess({ job }) {
      if (job) followJobs([job]);
      await refresh();
      update({ revision: undefined, from: undefined });
    },
    onSettled: () => test.reset(),
  });

  const feedback = (
    <>
      <FormError error={test.error ?? save.error} />
      {save.data?.job && <RestartOutcome job={save.data.job} onEnd={refresh} />}
      {save.data?.job === null && <ResultAlert ok>Revision {save.variables?.number} was restored.</ResultAlert>}
      {test.data?.identical && (
        <ResultAlert ok>Revision {test.variables} is what is saved now. There is nothing to restore.</ResultAlert>
      )}
      {test.isSuccess && !test.data.identical && (
        <ChangeReview
          instance={instance}
          subject={`Restores revision ${test.variables} byte for byte, with the passwords that it had.`}
          test={test.data}
          saving={save.isPending}
          onSave={(options) => save.mutate({ ...options, number: test.variables, version: test.data.version })}
          closeLabel="Cancel"
          onClose={test.reset}
        />
      )}
    </>
  );
  function review(number: number) {
    save.reset();
    test.mutate(number);
  }
  return { feedback, review, testing: test.isPending };
}
