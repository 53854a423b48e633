import { ConfigError } from '../document/config-error.ts';
import {
  type ConfigChanges,
  type ConfigDocument,
  type ConfigFormat,
  type Draft,
  lastValue,
  type Syntax,
} from '../document/document.ts';
import { applySplices, type LineOrigins, originsAfter } from '../document/splice.ts';
import { formats } from '../formats/formats.ts';
import { unmaskedValue } from '../secrets/masking.ts';
import { printBytes } from './print.ts';

const maxChanges = 200;

/** Spells a key as a document's `values` do. */
export const canonicalKey = (format: ConfigFormat, key: string): string => formats[format].canonicalKey(key);

const valuesOf = ({ entries }: Syntax, key: string) =>
  entries.filter((entry) => entry.key === key).map(({ value }) => value);

const sameLists = <T>(a: T[], b: T[], same: (a: T, b?: T) => boolean) =>
  a.length === b.length && a.every((item, at) => same(item, b[at]));

/** Tells whether two files have the same content apart from one key. Edits keep the order, so one pass is enough. */
function equalExceptKey(key: string | null, a: Syntax, b: Syntax): boolean {
  const others = ({ entries }: Syntax) => entries.filter((entry) => entry.key !== key);
  return (
    sameLists(others(a), others(b), (x, y) => x.key === y?.key && x.value === y.value) &&
    sameLists(a.definitions, b.definitions, (x, y) => x.address === y?.address)
  );
}

/** Lists all values that the key should have after a change. An overridden duplicate keeps its value. */
function targetValues(
  document: ConfigDocument,
  key: string,
  change: string | string[] | null,
  now: string[],
): string[] {
  const { format } = document;
  const given = [change ?? []].flat().map((value) => unmaskedValue(key, value, lastValue(document.values, key)));
  if (given.length > 0 && now.length === 0 && !formats[format].newKey.pattern.test(key)) {
    throw new ConfigError(
      'bad-key',
      `${JSON.stringify(key)} is not a key. A key looks like ${formats[format].newKey.example}.`,
    );
  }
  if (given.some((value) => /[^\P{Cc}\t]|[\u2028\u2029]/u.test(value) && !now.includes(value))) {
    throw new ConfigError('bad-value', `The value of ${key} holds a line break or another control character.`, { key });
  }
  if (given.length === 0 || formats[format].isRepeatable(key)) return given;
  if (given.length > 1) throw new ConfigError('bad-value', `${key} takes one value, not ${given.length}.`, { key });
  return [...now.slice(0, -1), ...given];
}

/** Returns the file's bytes with these values and no other change. Throws a ConfigError if that cannot be done. */
export function editConfig(document: ConfigDocument, changes: ConfigChanges): Uint8Array {
  if (Object.keys(changes).length > maxChanges) {
    throw new ConfigError('too-large', `One edit can change at most ${maxChanges} keys.`);
  }
  const { format } = document;
  let draft: Draft = document;
  let origins: LineOrigins = document.layout.lines.map((_, index) => index);

  for (const [written, change] of Object.entries(changes)) {
    const key = canonicalKey(format, written);
    const wanted = targetValues(document, key, change, valuesOf(draft, key));
    const splices = formats[format].setValues(draft, key, wanted);
    if (splices.length === 0) continue;
    const text = applySplices(draft.text, splices);
    const next = { text, ...formats[format].parse(text) };
    if (
      !equalExceptKey(key, draft, next) ||
      !sameLists(valuesOf(next, key), wanted, Object.is) ||
      next.syntaxProblems.length > draft.syntaxProblems.length
    ) {
      const message = `${key} would not read back as given. ${formats[format].readBackAdvice ?? ''}`.trim();
      throw new ConfigError('bad-value', message, { key });
    }
    origins = originsAfter(draft.text, origins, splices);
    draft = next;
  }

  const { bytes, reread } = printBytes(document, draft.text, origins);
  if (reread !== draft.text && !equalExceptKey(null, draft, formats[format].parse(reread))) {
    throw new ConfigError('unsafe-edit', 'The edit would change other values once saved in the form of this file.');
  }
  return bytes;
}
