import { ConfigError } from '../config-error.ts';
import {
  type ConfigChanges,
  type ConfigDocument,
  type ConfigFormat,
  type Splice,
  type Syntax,
  valueIn,
} from '../document.ts';
import { canonicalAttributeKey, splitAttributeKey } from '../formats/attributes.ts';
import { canonicalCfgKey } from '../formats/cfg.ts';
import { isRepeatable, parsers } from '../read-config.ts';
import { unmaskedValue } from '../secrets/masking.ts';
import { type Origins, originsAfter, spliced } from '../text/splice.ts';
import { macroSplices } from './macro-splices.ts';
import { printBytes } from './print.ts';
import { addEntries, type Draft, removeEntry, replaceValue } from './splices.ts';

const maxChanges = 200;

const formats = {
  properties: { canonical: (key: string) => key, newKey: /^[\w.$-]+$/, example: 'entirex.trace', marks: '' },
  cfg: {
    canonical: canonicalCfgKey,
    newKey: /^\w[\w.-]*$/,
    example: 'servername',
    marks: 'A blank starts a remark, and an empty value takes the remark for its own.',
  },
  macro: {
    canonical: (key: string) => key.toUpperCase(),
    newKey: /^\w{1,63}$/,
    example: 'MAXW',
    marks: 'Mend the continuation of the macro call first.',
  },
  attributes: {
    canonical: canonicalAttributeKey,
    newKey: /^\S+\.[\w-]+$/,
    example: 'TCP.PORT or RPC/SRV1/CALLNAT.CONV-NONACT',
    marks: 'Put commas, "*" and "#" inside parentheses or quotes, and close those.',
  },
};

/** The key as `values` spells it. */
export const canonicalKey = (format: ConfigFormat, key: string): string => formats[format].canonical(key);

const valuesOf = ({ entries }: Syntax, key: string) =>
  entries.filter((entry) => entry.key === key).map(({ value }) => value);

const sameLists = <T>(a: T[], b: T[], same: (a: T, b?: T) => boolean) =>
  a.length === b.length && a.every((item, at) => same(item, b[at]));

/** Whether two files say the same apart from one key. An edit keeps the order, so one pass tells. */
function sameApartFrom(key: string | null, a: Syntax, b: Syntax): boolean {
  const others = ({ entries }: Syntax) => entries.filter((entry) => entry.key !== key);
  return (
    sameLists(others(a), others(b), (x, y) => x.key === y?.key && x.value === y.value) &&
    sameLists(a.definitions, b.definitions, (x, y) => x.address === y?.address)
  );
}

/** Every value that the key is to have, in order. A duplicate that is not in force stays as it is. */
function wantedList(document: ConfigDocument, key: string, change: string | string[] | null, now: string[]): string[] {
  const { format } = document;
  const given = [change ?? []].flat().map((value) => unmaskedValue(key, value, valueIn(document.values, key)));
  if (given.length > 0 && now.length === 0 && !formats[format].newKey.test(key)) {
    throw new ConfigError(
      'bad-key',
      `${JSON.stringify(key)} is not a key. A key looks like ${formats[format].example}.`,
    );
  }
  if (given.some((value) => /[^\P{Cc}\t]|[\u2028\u2029]/u.test(value) && !now.includes(value))) {
    throw new ConfigError('bad-value', `The value of ${key} holds a line break or another control character.`, { key });
  }
  if (given.length === 0 || isRepeatable(format, key)) return given;
  if (given.length > 1) throw new ConfigError('bad-value', `${key} takes one value, not ${given.length}.`, { key });
  return [...now.slice(0, -1), ...given];
}

function refuseAmbiguousOwner({ sections, definitions }: Syntax, key: string): void {
  const { owner } = splitAttributeKey(key);
  const homes = [
    ...definitions.filter(({ address }) => address === owner),
    ...sections.filter(({ name }) => name === owner && ['SERVICE', 'TOPIC'].includes(name)),
  ];
  if (homes.length < 2) return;
  const lines = `lines ${homes[0]?.line} and ${homes[1]?.line}`;
  throw new ConfigError('bad-key', `Cannot set ${key}: ${owner} occurs more than once, on ${lines}.`, { key });
}

function splicesFor(draft: Draft, key: string, wanted: string[]): Splice[] {
  if (draft.format === 'macro') return macroSplices(draft.text, key, wanted);
  const entries = draft.entries.filter((entry) => entry.key === key);
  const splices = entries.flatMap((entry, index) => {
    const value = wanted[index];
    if (value === undefined) return [removeEntry(draft, entry)];
    return value === entry.value ? [] : [replaceValue(draft, entry, value)];
  });
  return wanted.length > entries.length ? [...splices, addEntries(draft, key, wanted.slice(entries.length))] : splices;
}

/** The file's bytes with these values and no other change. Throws a ConfigError if that cannot be done. */
export function editConfig(document: ConfigDocument, changes: ConfigChanges): Uint8Array {
  if (Object.keys(changes).length > maxChanges) {
    throw new ConfigError('too-large', `One edit can change at most ${maxChanges} keys.`);
  }
  const { format } = document;
  let draft: Draft = document;
  let origins: Origins = document.layout.lines.map((_, index) => index);

  for (const [written, change] of Object.entries(changes)) {
    const key = canonicalKey(format, written);
    const wanted = wantedList(document, key, change, valuesOf(draft, key));
    const splices = splicesFor(draft, key, wanted);
    if (splices.length === 0) continue;
    refuseAmbiguousOwner(draft, key);
    const text = spliced(draft.text, splices);
    const next = { format, text, ...parsers[format](text) };
    if (
      !sameApartFrom(key, draft, next) ||
      !sameLists(valuesOf(next, key), wanted, Object.is) ||
      next.syntaxProblems.length > draft.syntaxProblems.length
    ) {
      const message = `${key} would not read back as given. ${formats[format].marks}`.trim();
      throw new ConfigError('bad-value', message, { key });
    }
    origins = originsAfter(draft.text, origins, splices);
    draft = next;
  }

  const { bytes, reread } = printBytes(document, draft.text, origins);
  if (reread !== draft.text && !sameApartFrom(null, draft, parsers[format](reread))) {
    throw new ConfigError('unsafe-edit', 'The edit would change other values once saved in the form of this file.');
  }
  return bytes;
}
