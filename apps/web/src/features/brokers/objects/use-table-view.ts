import type { ObjectRecord, ObjectTypeInfo } from '@exx/contract';
import { useLocalStorage } from '@mantine/hooks';
import { useEffect, useMemo, useReducer, useRef } from 'react';
import type { ObjectRows } from '../../../api/objects.ts';
import { fieldFiltersFromUrl } from '../../../shared/navigation/broker-tabs.ts';
import { useUrlState } from '../../../ui/url-state.ts';
import { isInternal, keepOrder, type ObjectRow, recordMatchesSearch, sortRows } from './sort-and-filter.ts';

/** The visible columns come from the URL, or else from the last choice stored in this browser. */
export function useColumns(info: ObjectTypeInfo, sample: ObjectRecord | undefined) {
  const [url, update] = useUrlState();
  const [stored, store] = useLocalStorage({
    key: `exxc-columns-${info.type}`,
    defaultValue: '',
    getInitialValueInEffect: false,
  });
  // Only fields that the sample record has are offered, because an older broker lacks the newer ones.
  const present = sample && Object.keys(sample).join();
  const available = useMemo(
    () => info.fields.filter(({ name }) => present?.split(',').includes(name) ?? true),
    [info, present],
  );
  const names = url.columns ?? String(stored);
  const columns = useMemo(() => {
    const pick = (wanted: string[]) =>
      [...new Set(wanted)].flatMap((each) => available.filter(({ name }) => name === each));
    const chosen = pick(names.split(','));
    return chosen.length > 0 ? chosen : pick(info.columns);
  }, [info, available, names]);
  /** An empty list restores the default columns. */
  function choose(chosen: string[]) {
    store(chosen.join());
    update({ columns: chosen.join() || undefined });
  }
  return { available, columns, choose };
}
export type Columns = ReturnType<typeof useColumns>;

/**
 * Filters and sorts the rows. They keep their order as values change, until the filter or sort changes or `rearrange`
 * is called.
 */
export function useArrangedRows(all: ObjectRows, { available, columns }: Columns) {
  const [url] = useUrlState();
  const [round, rearrange] = useReducer((count: number) => count + 1, 0);
  const needle = url.q?.trim().toLowerCase() ?? '';
  const where = fieldFiltersFromUrl(url);
  const showInternal = url.internal === '1' || isInternal(where);
  const descending = url.sort?.startsWith('-') ?? false;
  const sortField = available.find(({ name }) => name === url.sort?.replace(/^-/, '')) ?? columns[0];
  const version = JSON.stringify([needle, where, showInternal, sortField?.name, descending, round]);
  const shown = useRef({ version, rows: [] as ObjectRow[] });

  const arranged = useMemo(() => {
    const matching = [...all].filter(([, record]) => !needle || recordMatchesSearch(record, needle, columns));
    const visible = showInternal ? matching : matching.filter(([, record]) => !isInternal(record));
    const steady = keepOrder(visible, shown.current.version === version ? shown.current.rows : []);
    const sorted = sortField ? sortRows(steady, sortField, descending) : steady;
    const rows = keepOrder(sorted, shown.current.version === version ? shown.current.rows : []);
    return { rows, hidden: matching.length - visible.length, outOfOrder: rows.some((row, at) => row !== sorted[at]) };
  }, [all, needle, columns, showInternal, sortField, descending, version]);
  useEffect(() => {
    shown.current = { version, rows: arranged.rows };
  });
  return { ...arranged, rearrange, sort: { name: sortField?.name, descending } };
}
export type ArrangedRows = ReturnType<typeof useArrangedRows>;
