import { useNavigate, useSearch } from '@tanstack/react-router';
import { useCallback } from 'react';

export type UrlState = Record<string, string | undefined>;

/**
 * Returns the URL's search params and a setter that merges into them. An empty or undefined value removes its param.
 */
export function useUrlState() {
  const state: UrlState = useSearch({ strict: false });
  const navigate = useNavigate();
  const update = useCallback(
    (changes: UrlState, { replace = true } = {}) =>
      void navigate({ to: '.', search: (old: UrlState) => ({ ...old, ...changes }), replace, resetScroll: false }),
    [navigate],
  );
  return [state, update] as const;
}
