import { type BodyOf, type Client, createClient, type InstanceRef } from '@exx/contract';
import type { Services } from '../app/services.ts';

const TYPE = '/instances/:installation/:id/configuration/:type';

/** Sends edits of one configuration type, by default with its current version. */
export function editor(api: Client, ref: InstanceRef, type: string) {
  const params = { ...ref, type };
  const read = () => api(`GET ${TYPE}`, { params });
  type Edit = Partial<BodyOf<`POST ${typeof TYPE}/tests`>>;
  const request = async (edit: Edit) => ({ params, body: { version: (await read()).version, ...edit } });
  return {
    read,
    check: async (edit: Edit) => api(`POST ${TYPE}/checks`, await request(edit)),
    test: async (edit: Edit) => api(`POST ${TYPE}/tests`, await request(edit)),
    apply: async (edit: Edit) => api(`PATCH ${TYPE}`, await request(edit)),
  };
}

export async function asOperator({ services, url }: { services: Services; url: string }): Promise<Client> {
  await services.users.create('operator', [{ installation: null, role: 'operator' }]);
  return createClient({ url, token: (await services.credentials.issue('token', 'operator')).secret });
}
