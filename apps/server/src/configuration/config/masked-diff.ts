import { type ConfigDocument, maskedText } from '@exx/config';
import type { ConfigTest, DiffLine } from '@exx/contract';
import { diffArrays } from 'diff';

const CONTEXT_LINES = 2;
const MAX_LINES = 2000;
/** A diff costs its length times the file's. Beyond this, all lines count as replaced. */
const MAX_STEPS = 20_000_000;

function runsOf(before: string[], after: string[]) {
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
  let [oldAt, newAt] = [0, 0];
  for (const { added, removed, count } of runsOf(oldReal, newReal)) {
    if (!added) realByShown.clear();
    for (let step = 0; step < count; step++) {
      const text = (removed ? oldShown[oldAt] : newShown[newAt]) ?? '';
      if (removed) realByShown.set(text, oldReal[oldAt]);
      const secretChanged = added && realByShown.has(text) && realByShown.get(text) !== newReal[newAt];
      if (!added) oldAt++;
      if (!removed) newAt++;
      const change = removed ? 'removed' : added ? 'added' : 'kept';
      lines.push({ change, line: removed ? oldAt : newAt, text, secretChanged });
    }
  }
  const nearChange = (at: number) =>
    lines.slice(Math.max(0, at - CONTEXT_LINES), at + CONTEXT_LINES + 1).some(({ change }) => change !== 'kept');
  const shown = lines.filter(({ change, text }, at) => nearChange(at) && (change !== 'kept' || text || lines[at + 1]));
  return { diff: shown.slice(0, MAX_LINES), omittedDiffLines: Math.max(0, shown.length - MAX_LINES) };
}
