export interface Ranked {
  label: string;
  /** A description, which is also searched but scores lower than the label. */
  detail: string;
  /** Among equally good matches, the higher weight comes first. */
  weight: number;
}

/**
 * Ranks the entries that contain every word of the query. A whole word of the label scores highest, then a prefix, then
 * any other match.
 */
export function rank<Entry extends Ranked>(entries: Entry[], query: string, limit: number): Entry[] {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const scored: [number, Entry][] = [];
  for (const entry of entries) {
    const text = `${entry.label} ${entry.detail}`.toLowerCase();
    if (!words.every((word) => text.includes(word))) continue;
    const parts = words.length ? entry.label.toLowerCase().split(/[\s/:]+/) : [];
    const points = (word: string) => (parts.includes(word) ? 20 : parts.some((part) => part.startsWith(word)) ? 10 : 0);
    scored.push([words.reduce((sum, word) => sum + points(word), entry.weight), entry]);
  }
  return scored
    .sort((a, b) => b[0] - a[0])
    .slice(0, limit)
    .map(([, entry]) => entry);
}
