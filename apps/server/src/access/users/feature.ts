import type { Grant } from '@exx/contract';
import { conflict, invalid } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import type { Credentials } from '../auth/credentials.ts';
import type { Users } from '../auth/users.ts';

interface UserServices {
  installations: { has(name: string): boolean };
  users: Users;
  credentials: Credentials;
}

export const usersFeature: Feature<UserServices> = ({ users, credentials, installations }) => {
  function requireInstallations(grants: Grant[] = []): void {
    const unknown = grants.find(({ installation }) => installation !== null && !installations.has(installation));
    if (unknown) throw invalid({ grants: `There is no installation "${unknown.installation}".` });
  }

  return {
    routes: {
      'GET /users': async () => list(await users.all()),

      async 'POST /users'({ body: { name, grants, password } }) {
        requireInstallations(grants);
        await users.create(name, grants, { password });
        return users.get(name);
      },

      async 'PATCH /users/:user'({ params, body }) {
        const { name, issuer } = await users.get(params.user);
        if (issuer && body.grants) throw conflict(`The roles of ${name} come from ${issuer} at each sign-in.`);
        requireInstallations(body.grants);
        await users.change(name, body);
        if (body.disabled) await credentials.signOut(name);
        return users.get(name);
      },

      'DELETE /users/:user': ({ params }) => users.remove(params.user),

      async 'PUT /users/:user/password'({ params, body, caller }) {
        const { name } = await users.get(params.user);
        if (name === caller.user) throw conflict('Change your own password on the account page.');
        await users.setPassword(name, body.password);
        await credentials.signOut(name);
      },

      'GET /users/:user/tokens': async ({ params }) =>
        list(await credentials.list('token', (await users.get(params.user)).name)),

      'DELETE /users/:user/tokens/:token': async ({ params }) =>
        credentials.revokeToken((await users.get(params.user)).name, params.token),
    },
  };
};
