import type { HistorySubject } from '@exx/contract';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api } from '../../api/client.ts';
import { serverNow } from '../../api/connection.ts';
import { toInstanceRef } from '../../api/instance-changes.ts';
import { clampSpan, isoSpan, type TimeSpan, type timeRangeFromUrl } from './time-span.ts';

const MARKS_REFRESH_MS = 5000;

const brokerRequest = (subject: Exclude<HistorySubject, { type: 'instance' }>, span: TimeSpan) => ({
  params: { broker: subject.broker },
  query: { ...isoSpan(span), address: subject.type === 'service' ? subject.address : undefined },
});

const fetchHistory = (subject: HistorySubject, span: TimeSpan) =>
  subject.type === 'instance'
    ? api('GET /instances/:installation/:id/history', { params: toInstanceRef(subject), query: isoSpan(span) })
    : api('GET /brokers/:broker/history', brokerRequest(subject, span));

const fetchMarks = (subject: HistorySubject, span: TimeSpan) =>
  subject.type === 'instance'
    ? api('GET /instances/:installation/:id/history/marks', { params: toInstanceRef(subject), query: isoSpan(span) })
    : api('GET /brokers/:broker/history/marks', brokerRequest(subject, span));

/** Loads a subject's history and marks. A range is refreshed as time passes, while a zoomed span is fixed. */
export function useHistory(subject: HistorySubject, { range, zoom }: ReturnType<typeof timeRangeFromUrl>) {
  function spanNow(): TimeSpan {
    const now = serverNow();
    return clampSpan(zoom ?? { from: now - range.ms, to: now }, now);
  }
  const shared = { placeholderData: keepPreviousData, gcTime: 0, refetchOnWindowFocus: !zoom };
  const figures = useQuery({
    ...shared,
    queryKey: ['history', subject, zoom ?? range.value],
    async queryFn() {
      const span = spanNow();
      return { span, history: await fetchHistory(subject, span) };
    },
    refetchInterval: zoom ? false : range.refreshMs,
  });
  const marks = useQuery({
    ...shared,
    queryKey: ['history-marks', subject, zoom ?? range.value],
    queryFn: () => fetchMarks(subject, spanNow()),
    refetchInterval: zoom ? false : Math.max(range.refreshMs, MARKS_REFRESH_MS),
  });
  return { figures, marks };
}
