import { maskedText } from '@exx/config';
import { inTurn } from '../../estate/installations/installation-lock.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import { clone, planClone } from './clone.ts';
import { compareValues } from './compare-values.ts';
import { diffRevisions, readRevision } from './read-revision.ts';
import { restore, testRestore } from './restore.ts';

export const revisions: Feature = (services) => {
  const { inventory, monitor, revisions } = services;

  async function sideOf(key: string) {
    const [installation = '', id = ''] = key.split('/');
    const entry = inventory.get({ installation, id });
    return { kind: entry.kind, document: (await inventory.readConfig(entry)).document };
  }

  return {
    routes: {
      async 'GET /instances/:installation/:id/revisions'({ params, query }) {
        const entry = inventory.get(params);
        await revisions.catchUp(entry);
        const newest = [
          await revisions.stored.newest(entry.ref, 'file'),
          await revisions.stored.newest(entry.ref, 'margins'),
        ];
        return {
          ...(await revisions.stored.page(entry.ref, query)),
          current: newest.flatMap((revision) => revision?.number ?? []),
          running: await revisions.running(entry),
        };
      },

      async 'GET /instances/:installation/:id/revisions/:revision'({ params }) {
        const { revision, document } = await readRevision(services, inventory.get(params), params.revision);
        return { ...revision, text: maskedText(document), encoding: document.encoding };
      },

      'GET /instances/:installation/:id/revisions/:revision/diff': ({ params, query }) =>
        diffRevisions(services, inventory.get(params), params.revision, query.from),

      'POST /instances/:installation/:id/revisions/:revision/restore-tests': ({ params, caller }) =>
        testRestore(services, inventory.get(params), params.revision, caller),

      'POST /instances/:installation/:id/revisions/:revision/restores': ({ params, body, caller }) =>
        inTurn(services, params.installation, () =>
          restore(services, inventory.get(params), params.revision, body, caller),
        ),

      'GET /instance-comparison': async ({ query }) =>
        list(compareValues(await sideOf(query.left), await sideOf(query.right))),

      'POST /instances/:installation/:id/clone-tests': async ({ params, body }) =>
        (await planClone(services, inventory.get(params), body)).plan,

      'POST /instances/:installation/:id/clones': ({ params, body, caller }) =>
        inTurn(
          services,
          body.installation ?? params.installation,
          async () => monitor.live(await clone(services, inventory.get(params), body, caller.user)).view,
        ),

      async 'GET /instances/:installation/:id/pending-changes'({ params }) {
        const entry = inventory.get(params);
        await inventory.refreshConfig(entry);
        const { kind, run, config } = entry;
        if (!run || !config) return list([]);
        const pending = new Set(entry.pendingKeys);
        const values = compareValues({ kind, document: run.config.document }, { kind, document: config.document });
        return list(values.filter(({ key }) => pending.has(key)).map((value) => ({ ...value, differs: true })));
      },
    },
  };
};
