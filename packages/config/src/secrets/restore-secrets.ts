import { ConfigError } from '../document/config-error.ts';
import type { ConfigDocument, Splice } from '../document/document.ts';
import { lineCounter } from '../document/offsets.ts';
import { embeddedSecrets, isSecretKey, mask } from '../document/secret-names.ts';
import { type Origins, spliced } from '../document/splice.ts';
import { formats } from '../formats/formats.ts';
import { findSecrets, type Secret } from './find-secrets.ts';
import { maskedText } from './masking.ts';

type Placed = Secret & { line: number; parts: string[]; id: string };

function place(text: string, secrets: Secret[]): Placed[] {
  const lineAt = lineCounter(text);
  return secrets.map((secret) => ({
    ...secret,
    line: lineAt(secret.spans[0]?.start ?? 0),
    parts: secret.spans.map(({ start, end }) => text.slice(start, end)),
    id: secret.key === undefined ? '' : isSecretKey(secret.key) ? secret.key : `${secret.key}?${secret.name}`,
  }));
}

function grouped(secrets: Placed[], by: (secret: Placed) => string): Map<string, Placed[]> {
  const groups = new Map<string, Placed[]>();
  for (const secret of secrets) {
    const group = groups.get(by(secret)) ?? [];
    group.push(secret);
    groups.set(by(secret), group);
  }
  return groups;
}

const refusal = (line: number, cause: string) =>
  new ConfigError('masked-secret', `Line ${line}: ${cause} Type the whole secret there.`, { line });

/**
 * Refuses an edit that may have swapped a commented-out secret with the active one. All masks look alike, so that
 * cannot be told from reordering the lines.
 */
function refuseSwaps(stored: Placed[], edited: Placed[]): void {
  const before = grouped(stored, ({ name }) => name);
  for (const [name, after] of grouped(edited, (secret) => secret.name)) {
    const old = before.get(name) ?? [];
    const revived = after.find((secret, at) => secret.id && secret.parts[0] === mask && old[at]?.id === '');
    if (
      old.length === after.length &&
      revived &&
      old.some((secret, at) => secret.id === revived.id && !after[at]?.id)
    ) {
      throw refusal(revived.line, 'it is not clear which of the stored secrets this mask stands for.');
    }
  }
}

/** Finds the stored secret that each edited one replaces. */
function pair(stored: Placed[], edited: Placed[], origins: Origins): Map<Placed, Placed> {
  const pairs = new Map<Placed, Placed>();
  const free = new Set(stored);
  const claim = (secret: Placed, source: Placed | undefined) => {
    if (source && !pairs.has(secret) && free.delete(source)) pairs.set(secret, source);
  };
  // Duplicates are matched from the end, so that the secret in force stays in force when one of them is deleted.
  const inForce = grouped(stored, ({ id }) => id);
  const masked = edited.filter(({ parts }) => parts.some((part) => part.includes(mask)));
  const editedById = grouped(edited, ({ id }) => id);
  const maskedById = grouped(masked, ({ id }) => id);
  for (const [id, sources] of inForce) {
    const all = editedById.get(id) ?? [];
    const takers = all.length === sources.length ? all : (maskedById.get(id) ?? []);
    if (id) for (const secret of takers.toReversed()) claim(secret, sources.pop());
  }
  const byLine = grouped(stored.toReversed(), ({ line, name }) => `${line} ${name}`);
  for (const secret of masked)
    claim(secret, byLine.get(`${(origins[secret.line - 1] ?? -1) + 1} ${secret.name}`)?.pop());
  // The remaining masks are on lines that were commented in or out, moved or copied, so they are matched by name.
  const left = grouped([...free].reverse(), ({ name }) => name);
  const last = new Map(stored.map((secret) => [secret.id || secret.name, secret]));
  for (const secret of stored) if (secret.id) last.set(secret.name, secret);
  for (const secret of masked.filter((candidate) => !pairs.has(candidate))) {
    const source = left.get(secret.name)?.pop() ?? last.get(secret.id) ?? last.get(secret.name);
    if (source) pairs.set(secret, source);
  }
  return pairs;
}

/** Returns the edited text with the document's secrets in place of its masks. */
export function restoreSecrets(document: ConfigDocument, text: string, origins: Origins): string {
  const { format } = document;
  const { entries } = formats[format].parse(text);
  const stored = place(document.text, findSecrets(format, document.text, document.entries));
  const edited = place(text, findSecrets(format, text, entries));
  refuseSwaps(stored, edited);
  const pairs = pair(stored, edited, origins);

  const splices = edited.flatMap((secret): Splice[] => {
    if (!secret.parts.some((part) => part.includes(mask))) return [];
    const source = pairs.get(secret)?.parts;
    const parts = source && secret.parts.length === 1 ? [source.join('')] : source;
    if (parts?.length === secret.parts.length && secret.parts.every((part) => part === mask)) {
      return secret.spans.map((span, at) => ({ ...span, text: parts[at] ?? '' }));
    }
    if (!secret.id && !source) return [];
    throw refusal(secret.line, source ? 'a mask was changed in part.' : `${mask} stands for no stored secret.`);
  });

  const unmasked = spliced(text, splices);
  const restored = formats[format].secrets.realign?.(text, unmasked) ?? unmasked;
  const result = { format, text: restored, entries: formats[format].parse(restored).entries };
  const known = new Set(document.entries.map(({ value }) => value));
  const stray = result.entries.find(
    ({ value }) => value.includes(mask) && !known.has(value) && embeddedSecrets(value).length === 0,
  );
  if (stray) throw refusal(stray.line, `${mask} stands for no stored secret.`);
  if (maskedText(result) !== maskedText({ format, text, entries })) {
    throw new ConfigError('masked-secret', 'A stored secret does not fit where its mask now stands. Type it again.');
  }
  return restored;
}
