import { sees, sightOf } from '../../access/auth/sight.ts';
import type { Feature } from '../../platform/feature.ts';
import { notFound } from '../../platform/errors/refusal.ts';

export const jobs: Feature = ({ jobs }) => ({
  routes: {
    async 'GET /jobs'({ query, caller }) {
      const sight = sightOf(caller);
      if (sight === null) return jobs.list(query);
      const asked = sight.filter((installation) => installation === (query.installation || installation));
      const pages = await Promise.all(asked.map((installation) => jobs.list({ ...query, installation })));
      const items = pages.flatMap((page) => page.items).sort((a, b) => b.id - a.id);
      return { items: items.slice(0, query.limit), total: pages.reduce((sum, { total }) => sum + total, 0) };
    },

    async 'GET /jobs/:job'({ params, caller }) {
      const job = await jobs.get(params.job);
      if (!sees(sightOf(caller), job.instance.installation)) throw notFound('job', params.job);
      return job;
    },
  },
});
