import type { ConfigEdit, InstanceRef } from '@exx/contract';
import { useDebouncedValue } from '@mantine/hooks';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api } from '../../../../api/client.ts';

const DEBOUNCE_MS = 350;
/** The server skips larger texts, so sending them would be wasted. */
const MAX_LENGTH = 200_000;

/** Has the server check an edit whenever typing pauses. `edit` must keep its identity while it is unchanged. */
export function useLiveCheck(params: InstanceRef & { type: string }, edit: ConfigEdit | null) {
  const [body] = useDebouncedValue(edit, DEBOUNCE_MS);
  const tooLarge = (edit?.text?.length ?? 0) > MAX_LENGTH;
  const { data, error } = useQuery({
    queryKey: ['configuration-check', params, tooLarge ? null : body],
    async queryFn() {
      if (!body || tooLarge) return null;
      return { body, ...(await api('POST /instances/:installation/:id/configuration/:type/checks', { params, body })) };
    },
    gcTime: 0,
    placeholderData: keepPreviousData,
  });
  const skipped = tooLarge || Boolean(edit && data?.skipped);
  return { result: edit && !skipped && !error ? (data ?? null) : null, skipped };
}
