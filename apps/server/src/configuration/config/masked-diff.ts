import { type ConfigDocument, maskedText } from '@exx/config';
import type { ConfigTest, DiffLine } from '@exx/contract';
import { diffArrays } from 'diff';

const CONTEXT_LINES = 2;
const MAX_LINES = 2000;
/** The cost of a diff is the number of edits times the number of lines. Above this, all lines count as replaced. */
const MAX_STEPS = 20_000_000;

function diffLines(before: string[], after: string[]) {
  const maxEditLength = Math.min(MAX_LINES, Math.ceil(MAX_STEPS / (before.length + after.length)));
  return (
    diffArrays(before, after, { maxEditLength }) ?? [
      { removed: true, added: false, count: before.length },
      { removed: false, added: true, count: after.length },
    ]
  );
}

/** Compares the real lines and shows the masked ones, so that a changed secret shows as a change. */
export function maskedDiff(
  before: ConfigDocument,
  after: ConfigDocument,
): Pick<ConfigTest, 'diff' | 'omittedDiffLines'> {
  const [oldShown, newShown] = [maskedText(before).split('\n'), maskedText(after).split('\n')];
  const [oldReal, newReal] = [before.text.split('\n'), after.text.split('\n')];
  const realByShown = new Map<string, string | undefined>();
  const lines: DiffLine[] = [];
  let [oldIndex, newIndex] = [0, 0];
  for (const { added, removed, count } of diffLines(oldReal, newReal)) {
    if (!added) realByShown.clear();
    for (let step = 0; step < count; step++) {
      const text = (removed ? oldShown[oldIndex] : newShown[newIndex]) ?? '';
      if (removed) realByShown.set(text, oldReal[oldIndex]);
      const secretChanged = added && realByShown.has(text) && realByShown.get(text) !== newReal[newIndex];
      if (!added) oldIndex++;
      if (!removed) newIndex++;
      const change = removed ? 'removed' : added ? 'added' : 'kept';
      lines.push({ change, line: removed ? oldIndex : newIndex, text, secretChanged });
    }
  }
  const nearChange = (index: number) =>
    lines.slice(Math.max(0, index - CONTEXT_LINES), index + CONTEXT_LINES + 1).some(({ change }) => change !== 'kept');
  const shown = lines.filter(
    ({ change, text }, index) => nearChange(index) && (change !== 'kept' || text || lines[index + 1]),
  );
  return { diff: shown.slice(0, MAX_LINES), omittedDiffLines: Math.max(0, shown.length - MAX_LINES) };
}
