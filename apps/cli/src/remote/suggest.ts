import { distance } from 'fastest-levenshtein';

const MAX_LISTED = 15;

/** A sentence that names the word that was probably meant, or else the choices. */
export function suggestion(word: string, known: readonly string[]): string {
  const typed = word.toLowerCase();
  const [best] = known
    .map((one) => ({ one, off: one.toLowerCase().endsWith(`-${typed}`) ? 0 : distance(typed, one.toLowerCase()) }))
    .filter(({ off }) => off <= Math.min(4, Math.ceil(typed.length / 3)))
    .sort((a, b) => a.off - b.off);
  if (best) return `Did you mean ${best.one}?`;
  if (known.length === 0) return 'There are none.';
  return `Use one of ${known.slice(0, MAX_LISTED).join(', ')}${known.length > MAX_LISTED ? ' and others' : ''}.`;
}

/** Returns the known word that matches in any letter case, or throws an error with a suggestion. */
export function parseChoice<Word extends string>(what: string, word: string, known: readonly Word[]): Word {
  const found = known.find((one) => one.toLowerCase() === word.toLowerCase());
  if (found === undefined) throw new Error(`Unknown ${what} "${word}". ${suggestion(word, known)}`);
  return found;
}
