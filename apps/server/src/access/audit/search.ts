import type { AuditEntry, AuditFilter } from '@exx/contract';
import { sql } from 'kysely';
import type { Caller } from '../../platform/caller.ts';
import type { Store } from '../../platform/store/store.ts';

const EXPORT_PAGE = 200;

// biome-ignore format: the order of an export's columns
export const columns = [
  'id', 'at', 'user', 'via', 'address', 'action', 'route', 'installation', 'target',
  'result', 'status', 'job', 'finishedAt', 'message', 'input', 'diff',
] as const satisfies (keyof AuditEntry)[];

const searched = ['user', 'address', 'action', 'route', 'target', 'message', 'input', 'diff'] as const;

/** The rows that match, among those of the installations that the caller administers. */
export function searchAudit(store: Store, { grants }: Caller, filter: AuditFilter) {
  const { text, user, installation, result, from, to } = filter;
  let rows = store.selectFrom('audit');
  const places = grants.filter(({ role }) => role === 'administrator').map((grant) => grant.installation);
  if (!places.includes(null)) rows = rows.where('installation', 'in', places);
  if (user) rows = rows.where(sql<boolean>`user = ${user} COLLATE NOCASE`);
  if (installation) rows = rows.where('installation', '=', installation);
  if (result) rows = rows.where('result', '=', result);
  if (from) rows = rows.where('at', '>=', new Date(from).toISOString());
  if (to) rows = rows.where('at', '<=', new Date(to).toISOString());
  for (const word of text?.match(/\S+/g) ?? []) {
    const pattern = `%${word.replace(/[!%_]/g, '!$&')}%`;
    rows = rows.where(({ or }) =>
      or(searched.map((name) => sql<boolean>`${sql.ref(name)} LIKE ${pattern} ESCAPE '!'`)),
    );
  }

  function page(limit: number, before = Number.MAX_SAFE_INTEGER): Promise<AuditEntry[]> {
    return rows.select(columns).where('id', '<', before).orderBy('id', 'desc').limit(limit).execute();
  }

  async function* all(): AsyncGenerator<AuditEntry> {
    for (let some = await page(EXPORT_PAGE); some.length > 0; some = await page(EXPORT_PAGE, some.at(-1)?.id)) {
      yield* some;
    }
  }

  const count = async () =>
    (await rows.select(({ fn }) => fn.countAll<number>().as('total')).executeTakeFirstOrThrow()).total;
  return { page, all, count };
}
