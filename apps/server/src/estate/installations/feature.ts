import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, posix, relative, resolve, sep } from 'node:path';
import type { InstanceRef } from '@exx/contract';
import { isVisible, visibleInstallationsOf } from '../../access/auth/visible-installations.ts';
import { conflict, invalid } from '../../platform/errors/refusal.ts';
import type { Feature } from '../../platform/feature.ts';
import { list } from '../../platform/http/list.ts';
import type { Installations } from './installations.ts';

interface InstallationServices {
  installations: Installations;
  inventory: { all(): { ref: InstanceRef }[] };
  dataFolder: string;
}

export const installationsFeature: Feature<InstallationServices> = ({ installations, inventory, dataFolder }) => {
  async function checkedRemoteFolder(host: string, field: string, folder: string): Promise<string> {
    const link = installations.links().find(({ name }) => name === host);
    if (!link) throw invalid({ host: `There is no host "${host}".` });
    if (link.outage) throw invalid({ host: link.outage }, 409);
    const { error } = await link.call('checkFolder', { folder });
    if (error) throw invalid({ [field]: `${error.message}. ${host} exposes ${link.facts?.folders.join(', ')}.` });
    return posix.resolve(folder);
  }

  async function checkedFolder(host: string, field: string, path: string): Promise<string> {
    if (!isAbsolute(path)) throw invalid({ [field]: `Give the full path; "${path}" is relative.` });
    if (host !== 'local') return checkedRemoteFolder(host, field, path);
    const facts = await stat(path).catch(() => null);
    if (!facts?.isDirectory()) throw invalid({ [field]: `${path} is not a folder that the console can open.` });
    // The folder must not contain the data folder, or a log path in a config file could expose the console's key.
    const toData = relative(await realpath(path), await realpath(dataFolder));
    if (toData.split(sep)[0] !== '..' && !isAbsolute(toData)) {
      throw invalid({ [field]: `${path} holds the console's own data folder. Choose a folder below it.` });
    }
    return resolve(path);
  }

  const checkedFolders = (host: string, paths: string[]) =>
    Promise.all(paths.map((path) => checkedFolder(host, 'allowedFolders', path)));

  return {
    routes: {
      'GET /installations': ({ caller }) =>
        list(installations.all().filter(({ name }) => isVisible(visibleInstallationsOf(caller), name))),

      async 'POST /installations'({ body }) {
        const root = await checkedFolder(body.host, 'root', body.root);
        const allowedFolders = await checkedFolders(body.host, body.allowedFolders);
        if (installations.has(body.name)) throw invalid({ name: `"${body.name}" is already an installation.` }, 409);
        const duplicate = installations.all().find((other) => other.host === body.host && other.root === root);
        if (duplicate) throw invalid({ root: `This folder is already the installation "${duplicate.name}".` }, 409);
        return installations.save({ name: body.name, host: body.host, root, allowedFolders });
      },

      async 'PATCH /installations/:installation'({ params, body }) {
        const allowedFolders = await checkedFolders(installations.get(params.installation).host, body.allowedFolders);
        return installations.save({ ...installations.get(params.installation), allowedFolders });
      },

      async 'DELETE /installations/:installation'({ params }) {
        const members = inventory.all().filter(({ ref }) => ref.installation === params.installation);
        if (members.length > 0) throw conflict(`Delete the installation's instances first; it has ${members.length}.`);
        await installations.remove(params.installation);
      },
    },
  };
};
