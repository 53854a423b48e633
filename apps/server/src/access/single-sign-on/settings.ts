import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { detectUtf16 } from '@exx/text';
import { z } from 'zod';
import { messageOf } from '../../platform/errors/refusal.ts';

const MAX_BYTES = 1024 * 1024;

/** Codes, tokens and the secret must not cross a network in the clear. */
export function isProtected(address: string): boolean {
  if (!URL.canParse(address)) return false;
  const { protocol, hostname } = new URL(address);
  return protocol === 'https:' || (protocol === 'http:' && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname));
}

const text = (max: number) => z.string().trim().min(1).max(max);

const schema = z.strictObject({
  issuer: text(1024)
    .refine(isProtected, { error: 'Use an https address. Plain http is allowed only on loopback.', abort: true })
    .refine(
      (issuer) => !/[?#]|\/\.well-known\/|\/\/[^/]*@/.test(issuer),
      'Give the issuer alone, without /.well-known/, a query or a user.',
    ),
  clientId: text(1024),
  clientSecret: z.string().min(1).max(4096).optional(),
  clientAuthentication: z.enum(['client_secret_basic', 'client_secret_post']).optional(),
  scopes: z
    .preprocess(
      (scopes) => (typeof scopes === 'string' ? scopes.trim().split(/\s+/) : scopes),
      z.array(text(256)).max(50),
    )
    .default(['profile', 'email']),
  nameClaim: text(256).default('preferred_username'),
  groupsClaim: text(256).default('groups'),
  label: text(40).default('single sign-on'),
  timeoutSeconds: z.int().min(1).max(60).default(10),
  mappings: z
    .array(
      z.strictObject({
        group: text(1024),
        role: z.enum(['viewer', 'operator', 'administrator']),
        installation: text(64)
          .regex(/^[A-Za-z0-9][\w.-]*$/, 'Name one installation, or leave this out for all.')
          .optional(),
      }),
    )
    .min(1, 'Map at least one group to a role.')
    .max(1000),
});

export type SingleSignOnSettings = z.infer<typeof schema>;

const decode = (bytes: Buffer): string =>
  new TextDecoder(detectUtf16(bytes) ?? (isUtf8(bytes) ? 'utf-8' : 'windows-1252')).decode(bytes);

function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch (error) {
    // The parser's own message may quote the secret.
    const position = /at position (\d+)/.exec(messageOf(error))?.[1];
    const where = position ? ` at line ${json.slice(0, Number(position)).split(/\r\n?|\n/).length}` : '';
    throw new Error(`The file is not valid JSON${where}. Check its quotes, commas and brackets.`);
  }
}

export function readSettings(file: string): SingleSignOnSettings {
  try {
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > MAX_BYTES) throw new Error('It must be a file of at most 1 MiB.');
    const json = decode(readFileSync(file));
    const result = schema.safeParse(parseJson(json), {
      error: ({ input }) => (input === undefined ? 'This is required.' : undefined),
    });
    if (result.success) return result.data;
    const issues = result.error.issues.slice(0, 20);
    throw new Error(
      issues
        .map(({ path, message }) => (path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message))
        .join('\n'),
    );
  } catch (error) {
    throw new Error(`Cannot use the single sign-on settings in ${file}.\n${messageOf(error)}`);
  }
}
