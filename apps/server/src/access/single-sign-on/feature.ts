import type { ProviderOutcome } from '@exx/contract';
import { parse } from 'cookie';
import type { Request, Response } from 'express';
import { randomNonce, randomPKCECodeVerifier, randomState } from 'openid-client';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import type { AuditEvent } from '../audit/audit.ts';
import { lifetimeMs } from '../auth/credentials.ts';
import { sessionCookie } from '../auth/identify.ts';
import { admitUser, grantsFor } from './admit.ts';
import { describeSignOnFailure } from './failure.ts';
import { LOGIN_LIFETIME_MS, type Login, PendingLogins } from './pending-logins.ts';
import { Provider } from './provider.ts';
import type { SingleSignOnServices } from './services.ts';
import { readSettings } from './settings.ts';

const PATH = '/api/v1/session/provider';
const MAX_NEXT = 2048;

function switchedOff(): never {
  throw new Refusal(404, 'not-found', 'Single sign-on is not set up. Start the console with --oidc FILE.');
}

export const singleSignOnFeature: Feature<SingleSignOnServices> = (services) => {
  const { oidcFile, site, audit, credentials, log } = services;
  if (oidcFile === undefined) {
    return {
      routes: {
        'GET /session/provider': () => ({ provider: null }),
        'GET /session/provider/start': switchedOff,
        'GET /session/provider/callback': switchedOff,
      },
    };
  }
  const settings = readSettings(oidcFile);
  const provider = new Provider(settings);
  const pending = new PendingLogins();
  const browserCookie = `${sessionCookie(services)}_login`;
  const browserOf = (request: Request) => parse(request.headers.cookie ?? '')[browserCookie]?.match(/^[\w-]{43}$/)?.[0];

  // The login's cookie must come back, so the browser has to leave from and return to one host name.
  const consoleUrl = ({ headers: { host } }: Request) =>
    site.hasPublicUrl || !host ? site.url : `${site.secure ? 'https' : 'http'}://${host}`;

  // A Strict cookie is not sent along a redirect that began on another site. The sign-in page needs none to load,
  // and its own requests carry it. It also decides whether `next` is a page of the console.
  function land(response: Response, outcome: ProviderOutcome, next?: string): void {
    response.redirect(
      303,
      `${site.prefix}/sign-in?${new URLSearchParams({ provider: outcome, ...(next && { next }) })}`,
    );
  }

  async function complete(login: Login, answer: URLSearchParams, event: AuditEvent, response: Response) {
    let row: number | undefined;
    try {
      const identity = await provider.identify(login, answer);
      const grants = grantsFor(settings.mappings, identity.groups);
      const input = Object.entries({ grants, ...identity })
        .map(([field, value]) => `${field}: ${JSON.stringify(value)}`)
        .join('\n');
      // The name is only a claim until it is admitted: it may be another user's.
      row = await audit.begin({ ...event, target: identity.name, input });
      const user = await admitUser(services, identity, grants);
      const { secret } = await credentials.issue('session', user);
      response.cookie(sessionCookie(services), secret, { ...site.cookieOptions, maxAge: lifetimeMs.session });
      await audit.finish(row, { user, via: 'sign-in', result: 'done' });
      return 'signed-in';
    } catch (error) {
      const { outcome, reason } = describeSignOnFailure(error);
      const result = outcome === 'failed' || outcome === 'unreachable' ? 'failed' : 'refused';
      log.warn({ outcome, reason }, 'A single sign-on did not succeed');
      await (row === undefined
        ? audit.record({ ...event, result, message: reason })
        : audit.finish(row, { result, message: reason }));
      return outcome;
    }
  }

  return {
    routes: {
      'GET /session/provider': ({ request }) => ({
        provider: { label: settings.label, startUrl: `${consoleUrl(request)}${PATH}/start` },
      }),

      async 'GET /session/provider/start'({ query, request, response }) {
        const login = {
          state: randomState(),
          nonce: randomNonce(),
          verifier: randomPKCECodeVerifier(),
          redirectUri: `${consoleUrl(request)}${PATH}/callback`,
          next: query.next && query.next.length <= MAX_NEXT ? query.next : undefined,
          // Kept, so that several tabs can sign in at once.
          browser: browserOf(request) ?? randomState(),
          address: request.ip ?? '',
        };
        try {
          const url = await provider.authorizationUrl(login);
          pending.add(login);
          response.cookie(browserCookie, login.browser, {
            ...site.cookieOptions,
            sameSite: 'lax',
            maxAge: LOGIN_LIFETIME_MS,
          });
          response.redirect(303, url.href);
        } catch (error) {
          const failure = describeSignOnFailure(error);
          log.warn({ ...failure, issuer: settings.issuer }, 'The single sign-on provider cannot be used');
          land(response, failure.outcome, login.next);
        }
      },

      async 'GET /session/provider/callback'({ request, response }) {
        const answer = new URL(request.url, site.url).searchParams;
        const event = {
          action: 'Sign in with single sign-on',
          route: 'GET /session/provider/callback',
          via: 'anonymous',
          address: request.ip,
        };
        const login = pending.take(answer.get('state') ?? '', browserOf(request));
        if (login) return land(response, await complete(login, answer, event, response), login.next);
        await audit.record({
          ...event,
          result: 'refused',
          message: 'The sign-in is unknown, used, expired or from another browser.',
        });
        land(response, 'expired');
      },
    },
  };
};
