import { formatNumber } from '../lib/format.ts';

/** A figure that is not known is a dash, never zero. */
export function NumberOrDash({ value }: { value: number | null }) {
  if (value !== null) return formatNumber(value);
  return (
    <span role="img" aria-label="not known" title="Not known" style={{ color: 'var(--mantine-color-dimmed)' }}>
      –
    </span>
  );
}
