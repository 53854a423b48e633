import { pagePrefix } from '@exx/contract';
import { queryClient } from './client.ts';
import { instancesQuery } from './estate.ts';
import { sessionQuery } from './session.ts';

/** If the server takes longer than this, the page renders with its loading state. */
const MAX_WAIT_MS = 400;

const prefetches =
  location.pathname === `${pagePrefix}/sign-in`
    ? []
    : [queryClient.prefetchQuery(sessionQuery), queryClient.prefetchQuery(instancesQuery)];

/** Fetches what every page needs before the other modules run, so that the first render already has its data. */
export const initialPrefetch = Promise.race([
  Promise.all(prefetches),
  new Promise((done) => setTimeout(done, MAX_WAIT_MS)),
]);
