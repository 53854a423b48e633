import type { ObjectField, ObjectRecord } from '@exx/contract';
import { IconArrowDown, IconArrowUp } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import { memo, useRef } from 'react';
import { useUrlState } from '../../../ui/url-state.ts';
import { fieldText, isNumeric } from './field-text.ts';
import { FieldValue } from './field-value.tsx';
import classes from './objects.module.css';
import type { ObjectRow } from './sort-and-filter.ts';
import type { ArrangedRows } from './use-table-view.ts';

const ROW_HEIGHT = 32;
const WIDTHS: Record<string, number> = { address: 220, 'CONV-ID': 150, UOWID: 150, TYPE: 140, activity: 100 };

/** The width depends only on the field, so that columns do not move when values change. */
function widthOf(field: ObjectField): number {
  const content = WIDTHS[field.name] ?? (isNumeric(field) ? 84 : field.name.includes('TIME') ? 190 : 112);
  return Math.max(content, field.label.length * 6.5 + 32);
}

const Cells = memo(function Cells({ columns, record }: { columns: ObjectField[]; record: ObjectRecord }) {
  return columns.slice(1).map((field) => (
    <td key={field.name} data-figure={isNumeric(field) || undefined}>
      <FieldValue field={field} record={record} />
    </td>
  ));
});

function Heading({ field, sort, first }: { field: ObjectField; sort: ArrangedRows['sort']; first: boolean }) {
  const [, update] = useUrlState();
  const sorted = sort.name === field.name;
  const Arrow = sort.descending ? IconArrowDown : IconArrowUp;
  const next = (sorted ? !sort.descending : isNumeric(field)) ? `-${field.name}` : field.name;
  return (
    <th
      scope="col"
      style={{ width: widthOf(field) }}
      data-figure={(!first && isNumeric(field)) || undefined}
      aria-sort={sorted ? (sort.descending ? 'descending' : 'ascending') : undefined}
    >
      <button type="button" title={field.help} onClick={() => update({ sort: next })}>
        {field.label}
        {sorted && <Arrow size={12} aria-hidden />}
      </button>
    </th>
  );
}

interface Props {
  label: string;
  columns: ObjectField[];
  arranged: ArrangedRows;
}

export function VirtualObjectTable({ label, columns, arranged: { rows, sort } }: Props) {
  const [url, update] = useUrlState();
  const scroller = useRef<HTMLDivElement>(null);
  const items = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
    useFlushSync: false,
  }).getVirtualItems();
  const before = items[0]?.index ?? 0;
  const spacer = (count: number) =>
    count > 0 && <tr aria-hidden tabIndex={-1} style={{ height: count * ROW_HEIGHT }} />;
  const [first] = columns;

  return (
    <div ref={scroller} className={`scrolls-sideways ${classes.scroller}`}>
      <table aria-label={label} aria-rowcount={rows.length + 1} className={classes.table}>
        <thead>
          <tr aria-rowindex={1}>
            {columns.map((field) => (
              <Heading key={field.name} field={field} sort={sort} first={field === first} />
            ))}
          </tr>
        </thead>
        <tbody>
          {spacer(before)}
          {items.map(({ index }) => {
            const [key, record] = rows[index] as ObjectRow;
            const name = (first && fieldText(first, record[first.name])) || '(empty)';
            return (
              <tr key={key} aria-rowindex={index + 2} data-open={url.open === key || undefined}>
                <td className={classes.mono}>
                  <button
                    type="button"
                    title={name}
                    aria-expanded={url.open === key}
                    onClick={() => update({ open: key })}
                  >
                    {name}
                  </button>
                </td>
                <Cells columns={columns} record={record} />
              </tr>
            );
          })}
          {spacer(rows.length - before - items.length)}
        </tbody>
      </table>
    </div>
  );
}
