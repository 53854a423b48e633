import type { Response } from 'express';
import { type Sight, sees, sightOf } from '../../access/auth/sight.ts';
import type { Feature } from '../../platform/feature.ts';
import type { Entry } from '../../estate/instances/entry.ts';
import { sendZip } from '../../operations/log-search/zip.ts';
import { bundleContents } from './contents.ts';
import { knownSecrets } from './known-secrets.ts';
import { createRedactor } from './redactor.ts';

export const supportBundle: Feature = (services) => {
  const { inventory } = services;

  async function send(response: Response, sight: Sight, only?: Entry): Promise<void> {
    const entries = only ? [only] : inventory.all().filter(({ ref }) => sees(sight, ref.installation));
    for (const entry of entries) if (entry.managed) await inventory.refreshConfig(entry);
    const redact = createRedactor(await knownSecrets(services, entries));
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
    await sendZip(
      response,
      `support-${only?.ref.id ?? 'console'}-${time}`,
      bundleContents(services, redact, sight, only),
    );
  }

  return {
    routes: {
      'GET /support-bundle': ({ response, caller }) => send(response, sightOf(caller, 'operator')),
      'GET /instances/:installation/:id/support-bundle': ({ params, response, caller }) =>
        send(response, sightOf(caller), inventory.get(params)),
    },
  };
};
