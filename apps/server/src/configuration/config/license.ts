import { posix } from 'node:path';
import { maxConfigBytes } from '@exx/config';
import type { BodyOf, License } from '@exx/contract';
import { Refusal } from '../../platform/errors/refusal.ts';
import { readLicense } from './license-content.ts';
import { LICENSE_FILE, productFolder } from './product-folder.ts';
import { sha256, staleVersion } from './save-config.ts';
import type { ConfigServices } from './services.ts';

async function readLicenseFile({ installations, vault }: ConfigServices, installation: string) {
  const host = installations.host(installation);
  const file = posix.join(await productFolder(host), LICENSE_FILE);
  const bytes = (await host.stat(file)) && (await host.readFile(file, maxConfigBytes));
  return { host, file, bytes, version: bytes && vault.digest(bytes) };
}

export async function currentLicense(services: ConfigServices, installation: string): Promise<License> {
  const { file, bytes, version } = await readLicenseFile(services, installation);
  if (!bytes) return { file, version, facts: [], expiry: null, problems: [] };
  const { problems, ...content } = readLicense(bytes);
  return { file, version, ...content, problems: problems.map((problem) => ({ ...problem, blocking: false })) };
}

export async function replaceLicense(
  services: ConfigServices,
  installation: string,
  upload: BodyOf<'PUT /installations/:installation/license'>,
  user: string,
) {
  const { host, file, bytes: former, version } = await readLicenseFile(services, installation);
  if (upload.version !== version) throw staleVersion(file);
  const bytes = Buffer.from(upload.content, 'base64');
  const blockingProblem = readLicense(bytes).problems.find(({ blocking }) => blocking);
  if (blockingProblem) throw new Refusal(422, 'license-refused', `Nothing was saved. ${blockingProblem.message}`);
  const backup = former && `${file}.${new Date().toISOString().replace(/[-:.]/g, '')}.bak`;
  if (former && backup) await host.writeFile(backup, former, { expect: null, mode: 0o600 });
  await host.writeFile(file, bytes, { expect: former && sha256(former) });
  services.log.info({ installation, file, backup, user }, 'License file replaced');
  return { ...(await currentLicense(services, installation)), backup };
}
