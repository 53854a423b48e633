import type { InstanceRef, Job } from '@exx/contract';
import type { Generated, Selectable } from 'kysely';
import type { Store } from '../../platform/store/store.ts';

const KEPT_JOBS = 10_000;

interface JobTable {
  id: Generated<number>;
  action: string;
  installation: string;
  instance: string;
  user: string;
  status: Job['status'];
  /** The job's steps, as a JSON array. */
  steps: string;
  error: string | null;
  startedAt: string;
  finishedAt: string | null;
}

declare module '../../platform/store/store.ts' {
  interface Tables {
    jobs: JobTable;
  }
}

export type JobSummary = Pick<Job, 'id' | 'action' | 'user' | 'status' | 'startedAt'>;
export type JobQuery = Partial<InstanceRef> & { limit: number };

const jobOf = ({ installation, instance, steps, ...row }: Selectable<JobTable>): Job => ({
  ...row,
  instance: { installation, id: instance },
  steps: JSON.parse(steps),
});

/** The most recent jobs, in the database. */
export class JobStore {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  async find(id: number): Promise<Job | undefined> {
    const row = await this.#store.selectFrom('jobs').selectAll().where('id', '=', id).executeTakeFirst();
    return row && jobOf(row);
  }

  async list({ installation, id, limit }: JobQuery): Promise<{ items: Job[]; total: number }> {
    let query = this.#store.selectFrom('jobs');
    if (installation) query = query.where('installation', '=', installation);
    if (id) query = query.where('instance', '=', id);
    const rows = await query.selectAll().orderBy('id', 'desc').limit(limit).execute();
    const { total } = await query.select((from) => from.fn.countAll<number>().as('total')).executeTakeFirstOrThrow();
    return { items: rows.map(jobOf), total };
  }

  async listRunning(): Promise<Job[]> {
    const rows = await this.#store.selectFrom('jobs').selectAll().where('status', '=', 'RUNNING').execute();
    return rows.map(jobOf);
  }

  listBetween({ installation, id }: InstanceRef, from: number, to: number, limit: number): Promise<JobSummary[]> {
    return this.#store
      .selectFrom('jobs')
      .select(['id', 'action', 'user', 'status', 'startedAt'])
      .where((row) => row.and({ installation, instance: id }))
      .where((row) => row.between('startedAt', new Date(from).toISOString(), new Date(to).toISOString()))
      .orderBy('id', 'desc')
      .limit(limit)
      .execute();
  }

  /** Adds a running job, and deletes the oldest jobs so that the table stays bounded. */
  async add({ action, instance: { installation, id }, user }: Pick<Job, 'action' | 'instance' | 'user'>): Promise<Job> {
    const startedAt = new Date().toISOString();
    const row = await this.#store
      .insertInto('jobs')
      .values({ action, installation, instance: id, user, status: 'RUNNING', steps: '[]', startedAt })
      .returningAll()
      .executeTakeFirstOrThrow();
    await this.#store
      .deleteFrom('jobs')
      .where('id', '<=', row.id - KEPT_JOBS)
      .execute();
    return jobOf(row);
  }

  async update({ id, status, error, finishedAt, steps }: Job): Promise<void> {
    const fields = { status, error, finishedAt, steps: JSON.stringify(steps) };
    await this.#store.updateTable('jobs').set(fields).where('id', '=', id).execute();
  }
}
