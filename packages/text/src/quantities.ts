export const formatNumber = new Intl.NumberFormat('en').format;
const formatTenths = new Intl.NumberFormat('en', { maximumFractionDigits: 1 }).format;

const TIME_UNITS = [
  { unit: 'd', seconds: 86_400 },
  { unit: 'h', seconds: 3600 },
  { unit: 'min', seconds: 60 },
  { unit: 's', seconds: 1 },
] as const;
type TimeUnit = (typeof TIME_UNITS)[number]['unit'];

const wholeSeconds = (milliseconds: number) => Math.max(0, Math.floor(milliseconds / 1000));

/** Formats an age, rounded down to the largest unit that fits into it twice: "90 s", "2 min", "47 h". */
export function formatDuration(milliseconds: number, { largestUnit = 'd' }: { largestUnit?: TimeUnit } = {}): string {
  const total = wholeSeconds(milliseconds);
  const units = TIME_UNITS.slice(TIME_UNITS.findIndex(({ unit }) => unit === largestUnit));
  const fitting = units.find(({ seconds }) => total >= seconds * 2);
  return fitting ? `${Math.floor(total / fitting.seconds)} ${fitting.unit}` : `${total} s`;
}

/** Formats a duration in its largest unit and the next, so that a time-out of 150 s reads "2 min 30 s". */
export function formatDurationInTwoUnits(milliseconds: number): string {
  const total = wholeSeconds(milliseconds);
  const parts = TIME_UNITS.map(({ unit, seconds }, index) => ({
    unit,
    amount: Math.floor((total % (TIME_UNITS[index - 1]?.seconds ?? Infinity)) / seconds),
  }));
  const first = parts.findIndex(({ amount }) => amount > 0);
  if (first < 0) return '0 s';
  const shown = parts.slice(first, first + 2).filter(({ amount }) => amount > 0);
  return shown.map(({ amount, unit }) => `${formatNumber(amount)} ${unit}`).join(' ');
}

/** Formats a duration that the user chose, without rounding: "10 min" or "150 s". */
export const formatExactDuration = (milliseconds: number): string =>
  milliseconds % 60_000 ? `${milliseconds / 1000} s` : `${milliseconds / 60_000} min`;

/** Formats a duration that was measured in whole seconds: "< 1 s" or "1,200 s". */
export const formatSeconds = (milliseconds: number): string =>
  milliseconds < 500 ? '< 1 s' : `${formatNumber(Math.round(milliseconds / 1000))} s`;

/** Formats a short time, such as CPU time: "0.4 ms" or "2.5 s". */
export const formatMicroseconds = (microseconds: number): string =>
  microseconds < 1e6 ? `${formatTenths(microseconds / 1000)} ms` : `${formatTenths(microseconds / 1e6)} s`;

const SIZE_UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];

/** Formats a size as "512 bytes" or "2.0 KiB". The compact form, for table cells, is "512 B" or "2 KiB". */
export function formatSize(bytes: number, { compact = false } = {}): string {
  const power = Math.max(
    0,
    SIZE_UNITS.findLastIndex((_, index) => bytes >= 1024 ** index),
  );
  const amount = bytes / 1024 ** power;
  if (!compact) return `${amount.toFixed(power && 1)} ${SIZE_UNITS[power]}`;
  return `${formatTenths(amount)} ${power ? SIZE_UNITS[power] : 'B'}`;
}
