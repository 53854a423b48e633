import { mask } from '@exx/config';

/** Shorter secrets count only as whole words, or they would blot out the text. */
const MIN_SUBSTRING_LENGTH = 4;
const LABELLED_SECRET =
  /((?:passw(?:or)?d|passphrase|pwd|secret)(?:\.e|-encrypted)?["']?[ \t]{0,8}[=:][ \t]{0,8})("[^"\n]*"|'[^'\n]*'|[^\s&]+)/gi;

/** How a program may write a secret that it repeats. */
const ENCODERS: ((secret: string) => string)[] = [
  (secret) => JSON.stringify(secret).slice(1, -1),
  (secret) => encodeURIComponent(Buffer.from(secret).toString()),
  (secret) => new URLSearchParams({ s: secret }).toString().slice(2),
  (secret) => secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  (secret) => Buffer.from(secret).toString('latin1'),
  (secret) => Buffer.from(secret).toString('base64').replace(/=+$/, ''),
  (secret) => Buffer.from(secret).toString('hex'),
];

const escapeRegExp = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

export type Redactor = ReturnType<typeof createRedactor>;

export function createRedactor(secrets: string[]) {
  const forms = secrets.flatMap((secret) => [
    secret,
    ...(secret.length < MIN_SUBSTRING_LENGTH ? [] : ENCODERS.map((encode) => encode(secret))),
  ]);
  const patterns = [...new Set(forms)]
    .filter((form) => form.trim() && !mask.includes(form))
    .sort((a, b) => b.length - a.length)
    .map((form) => (form.length < MIN_SUBSTRING_LENGTH ? `(?<!\\w)${escapeRegExp(form)}(?!\\w)` : escapeRegExp(form)));
  // In any letter case, as mainframes turn passwords into capitals.
  const anySecret = patterns.length > 0 ? new RegExp(patterns.join('|'), 'gi') : null;
  const known = (text: string) => (anySecret ? text.replace(anySecret, mask) : text);
  /** Also whatever is labelled as a password, such as a client's. */
  const text = (content: string) => known(content).replace(LABELLED_SECRET, `$1${mask}`);
  const json = (value: unknown) =>
    `${JSON.stringify(value, (_, part) => (typeof part === 'string' ? text(part) : part), 2)}\n`;
  return { known, text, json };
}
