import type { CisRecord } from '@exx/cis';
import { isLoopback } from '../../platform/loopback.ts';

/** A short name matches its qualified form, but two different domains are two hosts. */
const sameHost = (a: string, b: string) =>
  a === b || (/[a-z]/.test(a) && (a.startsWith(`${b}.`) || b.startsWith(`${a}.`)));

/**
 * Normalises host names to lower case. A loopback address fits every host, so it is replaced by the names in
 * `loopback`.
 */
export function hostNames(names: unknown[], loopback: string[] = []): string[] {
  const given = names.filter(Boolean).map((name) => String(name).toLowerCase());
  return given.some(isLoopback) ? [...given.filter((name) => !isLoopback(name)), ...loopback] : given;
}

/**
 * Whether a record comes from one of `hosts`. It is `unnamed` with the Adabas transport and before CIS version 4, where
 * records name no host.
 */
export function hostMatchOf(
  record: CisRecord,
  hosts: string[],
  brokerHost: string[],
): 'here' | 'elsewhere' | 'unnamed' {
  const given = [record['HOST-NAME'], record['IP-ADDRESS'], record['IPV6-ADDRESS']].filter(Boolean);
  if (given.length === 0) return 'unnamed';
  const isHere = hostNames(given, brokerHost).some((name) => hosts.some((host) => sameHost(host, name)));
  return isHere ? 'here' : 'elsewhere';
}
