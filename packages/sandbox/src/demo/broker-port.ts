import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { type ConfigFormat, editConfig, readConfig, sameBroker } from '@exx/config';
import { readAttributes } from '../broker/core/attributes.ts';
import { attributeFileOf, SERVERS_FOLDER } from '../installation/installation.ts';

/** Returns `preferred` if it is free, and otherwise any free port. */
export async function freePort(preferred = 0): Promise<number> {
  const server = createServer().listen(preferred, '127.0.0.1');
  try {
    await once(server, 'listening');
  } catch (error) {
    if (preferred) return freePort(0);
    throw error;
  }
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function editValue(file: string, format: ConfigFormat, key: string, replace: (value: string) => string) {
  const document = readConfig(await readFile(file), { format });
  const value = String(document.values[key] ?? '');
  if (replace(value) !== value) await writeFile(file, editConfig(document, { [key]: replace(value) }));
}

/**
 * Reuses the port of an earlier run if it is free. Otherwise it picks a new one and updates every file that names it.
 */
export async function chooseBrokerPort(root: string): Promise<number> {
  const attributeFile = join(root, attributeFileOf(root));
  if (!existsSync(attributeFile)) return freePort(0);
  const old = readAttributes(await readFile(attributeFile)).port;
  const port = await freePort(old);
  if (port === old) return port;

  const move = (id: string) => (sameBroker(id, `127.0.0.1:${old}`) ? id.replace(`:${old}`, `:${port}`) : id);
  const folder = join(root, SERVERS_FOLDER);
  for (const name of existsSync(folder) ? await readdir(folder, { recursive: true }) : []) {
    if (name.endsWith('.properties'))
      await editValue(join(folder, name), 'properties', 'entirex.server.brokerid', move);
    if (/\.cfg$/i.test(name)) await editValue(join(folder, name), 'cfg', 'brokerid', move);
  }
  // The attribute file changes last, so that the next run finishes an interrupted move.
  await editValue(attributeFile, 'attributes', 'TCP.PORT', () => String(port));
  return port;
}
