import { pagePrefix } from '@exx/contract';
import { queryClient } from './client.ts';
import { instancesQuery } from './estate.ts';
import { sessionQuery } from './session.ts';

/** A slow console gets the page's loading state instead. */
const MAX_WAIT_MS = 400;

const prefetches =
  location.pathname === `${pagePrefix}/sign-in`
    ? []
    : [queryClient.prefetchQuery(sessionQuery), queryClient.prefetchQuery(instancesQuery)];

/** What every page needs. Asked for before the rest of the code runs, so that the page renders once, and whole. */
export const initialPrefetch = Promise.race([
  Promise.all(prefetches),
  new Promise((done) => setTimeout(done, MAX_WAIT_MS)),
]);
