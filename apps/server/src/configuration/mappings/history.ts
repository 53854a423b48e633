import type { InstanceRef, MappingChange } from '@exx/contract';
import { HostError } from '@exx/host';
import { notFound } from '../../platform/errors/refusal.ts';
import type { Store } from '../../platform/store/store.ts';
import type { MappingChangeRow } from './tables.ts';

const KEPT_CHANGES = 50;
const TABLE = 'mappingChanges';

const rowsOf = (store: Store, ref: InstanceRef) => store.selectFrom(TABLE).where((where) => where.and(ref));

export async function changesOf(store: Store, ref: InstanceRef): Promise<MappingChange[]> {
  const rows = await rowsOf(store, ref)
    .select(['revision', 'action', 'name', 'path', 'user', 'at', 'before', 'after', 'verdict', 'confirmed'])
    .orderBy('revision', 'desc')
    .execute();
  return rows.map((row) => ({ ...row, confirmed: row.confirmed === 1 }));
}

export async function keptChange(store: Store, ref: InstanceRef, revision: number): Promise<MappingChangeRow> {
  const row = await rowsOf(store, ref).where('revision', '=', revision).selectAll().executeTakeFirst();
  if (!row) throw notFound('kept mapping change', String(revision));
  return row;
}

/** Stores the former content before `write` runs, so that no crash loses it. Call it `inTurn`. */
export async function keepAround(
  store: Store,
  ref: InstanceRef,
  details: Omit<MappingChange, 'revision' | 'at' | 'confirmed'>,
  former: Uint8Array | null,
  write: () => Promise<void>,
): Promise<MappingChange> {
  const revision = ((await changesOf(store, ref))[0]?.revision ?? 0) + 1;
  const change = { ...details, revision, at: new Date().toISOString() };
  const formerContent = former && Buffer.from(former).toString('base64');
  const row = { ...ref, ...change, formerContent, confirmed: 0 } as const;
  const removal = store.deleteFrom(TABLE).where((where) => where.and(ref));
  await store.insertInto(TABLE).values(row).execute();
  try {
    await write();
  } catch (error) {
    // After any other failure, such as a lost agent, the file may have been written.
    const refused = error instanceof HostError && error.code !== 'failed';
    if (refused) await removal.where('revision', '=', revision).execute();
    throw error;
  }
  const update = store.updateTable(TABLE).where((where) => where.and({ ...ref, revision }));
  await update.set({ confirmed: 1 }).execute();
  await removal.where('revision', '<=', revision - KEPT_CHANGES).execute();
  return { ...change, confirmed: true };
}
