import { sql } from 'kysely';
import type { Store } from '../../platform/store/store.ts';

const MIB = 1024 * 1024;

/** Separate allowances, so that refused requests and callers without credentials cannot push out what users did. */
export const defaultLimits = {
  bytes: 256 * MIB,
  refusedBytes: 32 * MIB,
  anonymousBytes: 8 * MIB,
  pruneAfterBytes: MIB,
};
export type AuditLimits = typeof defaultLimits;

/** Drops the oldest rows beyond each allowance. Age plays no part, so a wrong clock erases nothing. */
export async function prune(store: Store, limits: AuditLimits): Promise<void> {
  const shares = [
    [sql`via = 'anonymous'`, limits.anonymousBytes],
    [sql`via <> 'anonymous' AND result = 'refused'`, limits.refusedBytes],
    [sql`via <> 'anonymous' AND result <> 'refused'`, limits.bytes],
  ] as const;
  for (const [share, allowed] of shares) {
    const { rows } = await sql<{ used: number }>`SELECT total(bytes) AS used FROM audit WHERE ${share}`.execute(store);
    const used = rows[0]?.used ?? 0;
    if (used <= allowed) continue;
    // A tenth more than needed, so that this is seldom done.
    await sql`DELETE FROM audit WHERE id IN (
      SELECT id FROM (SELECT id, sum(bytes) OVER (ORDER BY id) - bytes AS older FROM audit WHERE ${share})
      WHERE older < ${used - allowed * 0.9})`.execute(store);
  }
}
