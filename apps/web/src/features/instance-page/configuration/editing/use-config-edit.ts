import type { FieldInput } from '@exx/config';
import { ApiError, type BodyOf, type ConfigEdit, type Configuration, type InstanceRef } from '@exx/contract';
import { useMutation, useQuery } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { api, queryClient } from '../../../../api/client.ts';
import { instanceKey, toInstanceRef } from '../../../../api/instance-changes.ts';
import { followJobs } from '../../../../api/jobs.ts';
import { useLiveCheck } from './use-live-check.ts';

const TESTS = 'POST /instances/:installation/:id/configuration/:type/tests';

/**
 * A draft keeps the configuration that it started from, so that a refetch cannot disturb it. `fields` holds only
 * changes.
 */
export interface ConfigDraft {
  base: Configuration;
  fields: FieldInput;
  text: string | null;
  services: NonNullable<ConfigEdit['services']>;
}

const toConfigEdit = (draft: ConfigDraft): ConfigEdit => ({
  version: draft.base.version,
  [draft.base.takes]: draft[draft.base.takes],
});

const isDirty = ({ base, fields, text, services }: ConfigDraft) =>
  Object.keys(fields).length > 0 || services.length > 0 || (base.takes === 'text' && text !== base.text);

export const isVersionConflict = (error: unknown) =>
  error instanceof ApiError && error.problem.code === 'stale-version';

export type ConfigEditState = ReturnType<typeof useConfigEdit>;

/** The state of one configuration type's Edit, Test and Apply, which `EditFrame` shows. */
export function useConfigEdit(instance: InstanceRef, type: string) {
  const params = { ...toInstanceRef(instance), type };
  const queryKey = ['configuration', instanceKey(instance), type];
  const read = () => api('GET /instances/:installation/:id/configuration/:type', { params });
  // The configuration is not cached after the panel closes, because saving another type makes its version stale.
  const query = useQuery({ queryKey, queryFn: read, gcTime: 0 });
  const [draft, setDraft] = useState<ConfigDraft | null>(null);
  const [reviewed, setReviewed] = useState<ConfigEdit | null>(null);
  const edit = useMemo(() => draft && toConfigEdit(draft), [draft]);
  const dirty = draft !== null && isDirty(draft);
  const live = useLiveCheck(params, dirty ? edit : null);

  const test = useMutation({
    mutationFn: ({ edit, ...extra }: { edit: ConfigEdit } & Partial<BodyOf<typeof TESTS>>) =>
      api(TESTS, { params, body: { ...edit, ...extra } }),
  });
  const save = useMutation({
    mutationFn: (body: ConfigEdit) => api('PATCH /instances/:installation/:id/configuration/:type', { params, body }),
    async onSuccess({ job, ...saved }) {
      if (job) followJobs([job]);
      await queryClient.cancelQueries({ queryKey });
      queryClient.setQueryData(queryKey, saved);
      setDraft(null);
      test.reset();
    },
    onSettled: () => setReviewed(null),
  });

  function change(next: ConfigDraft | null) {
    setDraft(next);
    test.reset();
    save.reset();
  }

  /** Updates the draft and discards a running test, whose result would describe the older edit. */
  function revise(next: Partial<ConfigDraft>) {
    setDraft((old) => old && { ...old, ...next });
    if (test.isPending) test.reset();
  }

  const editedSinceTest = edit !== test.variables?.edit;
  const tested = test.data && test.variables && { ...test.data, body: test.variables.edit };
  const checked = tested && !editedSinceTest ? tested : (live.result ?? (live.skipped ? tested : null));

  return {
    query,
    read,
    draft,
    test,
    save,
    reviewed,
    dirty,
    editedSinceTest,
    liveCheckSkipped: live.skipped,
    /** The problems from the draft's last check, or else those of the saved configuration. */
    problems: (checked ?? draft?.base ?? query.data)?.problems ?? [],
    fieldErrors: Object.fromEntries(
      (checked?.errors ?? [])
        .filter(({ field }) => draft?.fields[field] === checked?.body.fields?.[field])
        .map(({ field, message }) => [field, message]),
    ),
    begin: (base: Configuration, text = base.text) => change({ base, fields: {}, text, services: [] }),
    cancel: () => change(null),
    /** Keeps the user's edits, and bases them on a newer version of the configuration. */
    rebase(base: Configuration) {
      queryClient.setQueryData(queryKey, base);
      change(draft && { ...draft, base });
    },
    setText: (text: string) => revise({ text }),
    setServices: (services: ConfigDraft['services']) => revise({ services }),
    setField(name: string, value: string | null) {
      if (!draft) return;
      const { [name]: _, ...others } = draft.fields;
      revise({ fields: value === draft.base.fields[name] ? others : { ...others, [name]: value } });
    },
    runTest(sendStoredPassword = false) {
      save.reset();
      if (edit && !test.isPending) test.mutate({ edit, connect: true, sendStoredPassword });
    },
    /**
     * Tests the edit and opens the review. The edit is captured here, so that what is saved is exactly what the diff
     * showed.
     */
    review() {
      if (!edit) return;
      save.reset();
      test.mutate(
        { edit },
        { onSuccess: ({ ok, overridable, diff }) => (ok || overridable) && diff.length > 0 && setReviewed(edit) },
      );
    },
    closeReview: () => setReviewed(null),
  };
}
