import { isVisible, visibleInstallationsOf } from '../../access/auth/visible-installations.ts';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import type { Jobs } from './jobs.ts';

interface JobServices {
  jobs: Jobs;
}

export const jobsFeature: Feature<JobServices> = ({ jobs }) => ({
  routes: {
    async 'GET /jobs'({ query, caller }) {
      const visible = visibleInstallationsOf(caller);
      if (visible === null) return jobs.list(query);
      const asked = visible.filter((installation) => installation === (query.installation || installation));
      const pages = await Promise.all(asked.map((installation) => jobs.list({ ...query, installation })));
      const items = pages.flatMap((page) => page.items).sort((a, b) => b.id - a.id);
      return { items: items.slice(0, query.limit), total: pages.reduce((sum, { total }) => sum + total, 0) };
    },

    async 'GET /jobs/:job'({ params, caller }) {
      const job = await jobs.get(params.job);
      if (!isVisible(visibleInstallationsOf(caller), job.instance.installation)) throw notFound('job', params.job);
      return job;
    },
  },
});
