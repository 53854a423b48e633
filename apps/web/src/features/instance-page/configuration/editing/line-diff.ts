import type { DiffLine } from '@exx/contract';
import { structuredPatch } from 'diff';

const MAX_LINES = 2000;
const CHANGES: Record<string, DiffLine['change']> = { ' ': 'kept', '-': 'removed', '+': 'added' };

/** Compares two texts in the browser. If they differ in too many lines, the start of the new text is shown as added. */
export function lineDiff(before: string, after: string): DiffLine[] {
  const patch = structuredPatch('', '', `${before}\n`, `${after}\n`, '', '', { context: 2, maxEditLength: MAX_LINES });
  const whole = () => [{ oldStart: 1, newStart: 1, lines: after.split('\n', MAX_LINES).map((line) => `+${line}`) }];
  return (patch?.hunks ?? whole()).flatMap(({ oldStart, newStart, lines }) => {
    let [oldAt, newAt] = [oldStart - 1, newStart - 1];
    return lines.map((line) => {
      const change = CHANGES[line.charAt(0)] ?? 'kept';
      if (change !== 'added') oldAt++;
      if (change !== 'removed') newAt++;
      return { change, line: change === 'removed' ? oldAt : newAt, text: line.slice(1), secretChanged: false };
    });
  });
}
