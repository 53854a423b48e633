export const formatNumber = new Intl.NumberFormat('en').format;

/** `pluralize(2, 'worker')` is "2 workers". */
export const pluralize = (amount: number, noun: string) => `${formatNumber(amount)} ${noun}${amount === 1 ? '' : 's'}`;

const UNITS = [
  { unit: 'd', seconds: 86_400 },
  { unit: 'h', seconds: 3600 },
  { unit: 'min', seconds: 60 },
];

/** Formats a duration in the largest unit of which it has at least two, rounded down. */
export function formatDuration(milliseconds: number): string {
  const total = Math.max(0, Math.floor(milliseconds / 1000));
  const fitting = UNITS.find(({ seconds }) => total >= seconds * 2);
  return fitting ? `${Math.floor(total / fitting.seconds)} ${fitting.unit}` : `${total} s`;
}

const padTwoDigits = (part: number) => String(part).padStart(2, '0');

/** Local time in the form that the logs use. */
export function formatTime(at: string | number): string {
  const time = new Date(at);
  const day = `${time.getFullYear()}-${padTwoDigits(time.getMonth() + 1)}-${padTwoDigits(time.getDate())}`;
  return `${day} ${padTwoDigits(time.getHours())}:${padTwoDigits(time.getMinutes())}:${padTwoDigits(time.getSeconds())}`;
}

const SIZE_UNITS = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];

export function formatSize(bytes: number): string {
  const power = Math.max(
    0,
    SIZE_UNITS.findLastIndex((_, index) => bytes >= 1024 ** index),
  );
  return `${(bytes / 1024 ** power).toFixed(power && 1)} ${SIZE_UNITS[power]}`;
}
