import { formatNumber } from '@exx/text';

/** `pluralize(2, 'worker')` is "2 workers". */
export const pluralize = (amount: number, noun: string) => `${formatNumber(amount)} ${noun}${amount === 1 ? '' : 's'}`;

const padTwoDigits = (part: number) => String(part).padStart(2, '0');

/** Local time in the form that the logs use. */
export function formatTime(at: string | number): string {
  const time = new Date(at);
  const day = `${time.getFullYear()}-${padTwoDigits(time.getMonth() + 1)}-${padTwoDigits(time.getDate())}`;
  return `${day} ${padTwoDigits(time.getHours())}:${padTwoDigits(time.getMinutes())}:${padTwoDigits(time.getSeconds())}`;
}
