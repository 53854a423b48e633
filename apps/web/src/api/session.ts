import { queryOptions, useQuery } from '@tanstack/react-query';
import { api, queryClient } from './client.ts';
import { socket } from './socket.ts';

export const sessionQuery = queryOptions({
  queryKey: ['session'],
  queryFn: () => api('GET /session'),
  staleTime: 60_000,
  // Every guarded button uses this query, and buttons mount whenever a table scrolls.
  refetchOnMount: false,
  refetchInterval: ({ state }) => (state.error || state.data?.grants.length === 0 ? 5000 : false),
});

export const useSession = () => useQuery(sessionQuery).data;

// The server closes a user's sockets when the user's access changes. What was read under the old grants is outdated.
socket.on('disconnect', (reason) => reason === 'io server disconnect' && void queryClient.invalidateQueries());
// Access may also have changed while the page was disconnected. Socket.IO's `reconnect` event does not fire for our own
// retries, so this listens for `connect`.
socket.once('disconnect', () => socket.on('connect', () => void queryClient.invalidateQueries(sessionQuery)));
