import { formatNumber } from '@exx/text';

/** Formats a number. An unknown value is shown as a dash, so that it cannot be mistaken for zero. */
export function NumberOrDash({ value }: { value: number | null }) {
  if (value !== null) return formatNumber(value);
  return (
    <span role="img" aria-label="not known" title="Not known" style={{ color: 'var(--mantine-color-dimmed)' }}>
      –
    </span>
  );
}
