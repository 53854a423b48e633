import type { Session } from '@exx/contract';
import { invalid, Refusal } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { lifetimeMs } from './credentials.ts';
import { sessionCookie } from './identify.ts';
import type { AuthServices } from './services.ts';
import { closeOutdatedSockets } from './socket-watch.ts';
import { PasswordThrottle } from './throttle.ts';

const MAX_TOKENS = 100;
const DAY_MS = 86_400_000;
/**
 * Tokens of single sign-on users expire, because only a sign-in tells the console that a provider has dropped a user.
 */
const EXTERNAL_TOKEN_DAYS = 30;

export const authFeature: Feature<AuthServices> = (services, sockets) => {
  const { users, credentials } = services;
  const throttle = new PasswordThrottle();
  const socketReview = closeOutdatedSockets(services, sockets);

  async function sessionOf(name: string): Promise<Session> {
    const { name: user, grants, hasPassword, issuer } = await users.get(name);
    return { user, grants, hasPassword, issuer };
  }

  async function redeem(link: string): Promise<string | null> {
    const caller = await credentials.find('link', link);
    return caller && (await credentials.revoke([caller.credential.id])) === 1 ? caller.user : null;
  }

  return {
    start: () => socketReview.start(),
    stop: () => socketReview.stop(),
    routes: {
      async 'POST /session'({ body, request, response }) {
        const user =
          'link' in body
            ? await redeem(body.link)
            : await throttle.attempt(request.ip ?? '', body.user, () => users.verify(body.user, body.password));
        if (user === null) {
          const detail =
            'link' in body
              ? 'This sign-in link was already used or has expired.'
              : 'The user name or the password is wrong.';
          throw new Refusal(401, 'sign-in-failed', detail);
        }
        response.cookie(sessionCookie(services), (await credentials.issue('session', user)).secret, {
          ...services.site.cookieOptions,
          maxAge: lifetimeMs.session,
        });
        await users.recordSignIn(user);
        return sessionOf(user);
      },

      'GET /session': ({ caller }) => sessionOf(caller.user),

      async 'DELETE /session'({ caller, response }) {
        if (caller.credential.type === 'session') await credentials.revoke([caller.credential.id]);
        response.clearCookie(sessionCookie(services), services.site.cookieOptions);
      },

      async 'PUT /session/password'({ caller, body, request }) {
        if ((await sessionOf(caller.user)).hasPassword) {
          const known = await throttle.attempt(request.ip ?? '', caller.user, () =>
            users.verify(caller.user, body.current ?? ''),
          );
          if (known === null) throw invalid({ current: 'This is not your current password.' });
        }
        await users.setPassword(caller.user, body.password);
        await credentials.signOut(caller.user, caller.credential.id);
      },

      'GET /tokens': async ({ caller }) => list(await credentials.list('token', caller.user)),

      async 'POST /tokens'({ caller, body }) {
        if ((await credentials.list('token', caller.user)).length >= MAX_TOKENS) {
          throw new Refusal(409, 'too-many-tokens', `A user can have ${MAX_TOKENS} tokens. Revoke one first.`);
        }
        const { type, expiresAt } = caller.credential;
        const lifetime = Math.min(
          (body.expiresInDays ?? Infinity) * DAY_MS,
          type === 'token' && expiresAt ? Date.parse(expiresAt) - Date.now() : Infinity,
          (await sessionOf(caller.user)).issuer ? EXTERNAL_TOKEN_DAYS * DAY_MS : Infinity,
        );
        const { secret, ...token } = await credentials.issue(
          'token',
          caller.user,
          body.name,
          lifetime < Infinity ? lifetime : null,
        );
        return { ...token, name: body.name, user: caller.user, lastUsedAt: null, token: secret };
      },

      'DELETE /tokens/:token': ({ caller, params }) => credentials.revokeToken(caller.user, params.token),
    },
  };
};
