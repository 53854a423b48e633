import { createHash } from 'node:crypto';
import { maxConfigBytes } from '@exx/config';
import type { DeletedFile } from '@exx/contract';
import { type Host, HostError } from '@exx/host';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { conflict, messageOf, notFound } from '../../platform/errors/refusal.ts';
import type { InstanceSetupServices } from './services.ts';
import { otherUserOf } from './setup-checks.ts';

const KEPT_FILES = 200;
const SHOWN = ['id', 'path', 'instance', 'user', 'deletedAt'] as const;

/** Resolves to the file, or to null if there is none. Throws if it is not the console's to remove. */
async function removableFile(host: Host, path: string) {
  const facts = await host.stat(path);
  if (!facts) return null;
  const leftAlone = (why: string) =>
    conflict(`${path} ${why}, so nothing was deleted. Delete the instance and keep its file.`);
  if (facts.owned === false) throw leftAlone('belongs to another user');
  if (facts.mode !== undefined && (facts.mode & 0o200) === 0) throw leftAlone('is read-only');
  const bytes = await host.readFile(path, maxConfigBytes);
  if (facts.mode === undefined) {
    // An old agent tells neither mode nor owner, but refuses to write such a file.
    await host
      .writeFile(path, bytes, { expect: createHash('sha256').update(bytes).digest('hex') })
      .catch((error: unknown) => {
        throw leftAlone(`is protected (${messageOf(error)})`);
      });
  }
  return { bytes, mode: facts.mode ?? 0o600 };
}

/** The copy is stored first, so that no file is ever gone without one. */
async function removeFile(
  { installations, store, vault }: InstanceSetupServices,
  { row }: InstanceState,
  path: string,
  user: string,
) {
  const { installation } = row;
  const host = installations.host(installation);
  const file = await removableFile(host, path);
  if (!file) return;
  const sealedContent = vault.seal(Buffer.from(file.bytes).toString('base64'));
  const copy = { installation, instance: row.id, path, mode: file.mode, user, deletedAt: new Date().toISOString() };
  const { id } = await store
    .insertInto('deletedFiles')
    .values({ ...copy, sealedContent })
    .returning('id')
    .executeTakeFirstOrThrow();
  await host.remove(path).catch(async (error: unknown) => {
    // After any other failure the file may be gone all the same.
    if (error instanceof HostError && error.code === 'denied')
      await store.deleteFrom('deletedFiles').where('id', '=', id).execute();
    if (!(error instanceof HostError && error.code === 'not-found')) throw error;
  });
  const ours = store.selectFrom('deletedFiles').where('installation', '=', installation);
  const oldest = await ours.select('id').orderBy('id', 'desc').limit(1).offset(KEPT_FILES).executeTakeFirst();
  if (oldest)
    await store
      .deleteFrom('deletedFiles')
      .where('installation', '=', installation)
      .where('id', '<=', oldest.id)
      .execute();
}

export async function deleteInstance(
  services: InstanceSetupServices,
  instance: InstanceState,
  files: 'keep' | 'delete',
  user: string,
) {
  const { inventory, installations, jobs, lifecycle, ownership } = services;
  const { configFile, installation, name } = instance.row;
  const path = files === 'delete' ? configFile : null;
  // No start may come between the proof and the removal.
  await jobs.hold(instance.ref, 'delete', async () => {
    if (!installations.outage(installation)) await lifecycle.noticeExit(instance);
    if (path || !installations.outage(installation)) await ownership.examine(instance, { readBroker: path !== null });
    // With another launcher, something else is in charge of the process and stays so.
    if (instance.run && instance.launcher.type === 'script') {
      throw conflict(`${name} is running. Stop it first, or set its launcher to none to leave it running.`);
    }
    if (path) {
      ownership.requireUnusedFile(instance);
      const other = await otherUserOf(services, installation, path, instance);
      if (other) throw conflict(`${path} also belongs to ${other}. Delete the instance and keep its file.`);
      await removeFile(services, instance, path, user);
    }
    await inventory.remove(instance);
  });
}

export function deletedFiles(
  { store, installations }: InstanceSetupServices,
  installation: string,
): Promise<DeletedFile[]> {
  const { name } = installations.get(installation);
  return store
    .selectFrom('deletedFiles')
    .select(SHOWN)
    .where('installation', '=', name)
    .orderBy('id', 'desc')
    .execute();
}

export async function restoreFile(
  { store, vault, installations }: InstanceSetupServices,
  installation: string,
  id: string,
) {
  const ours = store.selectFrom('deletedFiles').selectAll().where('installation', '=', installation);
  const row = /^\d{1,15}$/.test(id) && (await ours.where('id', '=', Number(id)).executeTakeFirst());
  if (!row) throw notFound('deleted file', id);
  const { sealedContent, mode, installation: _, ...file } = row;
  await installations
    .host(installation)
    .writeFile(file.path, Buffer.from(vault.open(sealedContent), 'base64'), { mode, expect: null });
  await store.deleteFrom('deletedFiles').where('id', '=', file.id).execute();
  return file;
}
