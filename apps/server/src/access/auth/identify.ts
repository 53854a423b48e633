import type { IncomingHttpHeaders } from 'node:http';
import { parse } from 'cookie';
import type { Caller } from '../../platform/caller.ts';
import type { AuthServices } from './services.ts';

/** Browsers share cookies between ports, so two consoles on one host need different names. */
export const sessionCookie = ({ vault }: Pick<AuthServices, 'vault'>) =>
  `exxc_session_${vault.digest('cookie').slice(0, 6)}`;

export async function identify(
  services: Pick<AuthServices, 'vault' | 'credentials'>,
  headers: IncomingHttpHeaders,
): Promise<Caller | null> {
  const token = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1];
  if (token) return services.credentials.find('token', token);
  const session = parse(headers.cookie ?? '')[sessionCookie(services)];
  return session ? services.credentials.find('session', session) : null;
}
