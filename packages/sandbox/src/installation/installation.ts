import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { basename, dirname, join, posix } from 'node:path';
import { componentId, type KindId, kinds } from '@exx/config';
import { CIS_VERSION_FILE } from '../broker/broker-program.ts';
import { TRACE_COMMAND } from '../servers/trace-socket.ts';
import { licenseFile } from '../shared/product.ts';
import { attributeFile, type NewServer, serverFile } from './sample-files.ts';
import {
  brokerScript,
  defaultBrokerScript,
  etbstartScript,
  fixedFileScript,
  IN_OWN_FOLDER,
  serverScript,
  traceScript,
  writeScript,
} from './scripts.ts';
import { linkStandIns } from './stand-ins.ts';

const DEFAULT_BROKER = 'ETB001';
export const BIN_FOLDER = 'EntireX/bin';
export const SERVERS_FOLDER = 'EntireX/config/rpc';

/** Paths are relative to the installation's root. */
export interface SandboxServer {
  kind: KindId;
  name: string;
  configFile: string;
  startScript: string;
  traceCommand: string;
}

export interface NewBroker {
  /** The name is ETB001 by default. */
  name?: string;
  /** The port and the service `definitions` are used only if the attribute file does not exist yet. */
  port: number;
  definitions?: string[];
  /** The highest CIS version, to act as an older broker however it is started. */
  cisVersion?: number;
  endWithParent?: boolean;
  /** Makes the start script stay as the broker's parent process instead of using `exec`. */
  wrapper?: boolean;
}

/** The path of a broker's attribute file. It is `etbfile` unless the folder has the NAME.atr of an older demo. */
export function attributeFileOf(root: string, name = DEFAULT_BROKER): string {
  const folder = `EntireX/config/etb/${name}`;
  return `${folder}/${existsSync(join(root, folder, `${name}.atr`)) ? `${name}.atr` : 'etbfile'}`;
}

/** The vendor's scripts that drop their arguments, each with a site's copy that passes them on. */
export const siteCopies = Object.values(kinds).flatMap(({ id, program, startScript }) => {
  if (program?.name !== 'rpcserver' || !startScript) return [];
  const script = `${BIN_FOLDER}/${startScript}`;
  return { kind: id, script, copy: script.replace(/\.bsh$/, '.exxc.bsh') };
});

/** Writes a file unless it exists, because an existing one may hold someone's edits. */
export async function writeOnce(path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, content, { flag: 'wx' }).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'EEXIST') throw error;
  });
}

/** Lays out an installation without instances. */
export async function createInstallation(root: string, { withSiteCopies = true } = {}): Promise<void> {
  const bin = join(root, BIN_FOLDER);
  linkStandIns(root);
  for (const { id, program, startScript } of Object.values(kinds)) {
    if (program?.mainClass && startScript) await writeScript(join(bin, startScript), serverScript(root, id));
  }
  for (const { kind, script, copy } of siteCopies) {
    await writeScript(join(root, script), fixedFileScript(root, kind));
    if (withSiteCopies) await writeScript(join(root, copy), serverScript(root, kind));
  }
  await writeScript(join(bin, 'etbstart'), etbstartScript(root));
  await writeScript(join(bin, 'defaultbroker'), defaultBrokerScript(root, DEFAULT_BROKER));
  await writeScript(join(bin, TRACE_COMMAND), traceScript());
  await writeOnce(join(root, 'EntireX/config/license.xml'), licenseFile());
  await mkdir(join(root, SERVERS_FOLDER), { recursive: true });
}

export async function addBroker(root: string, broker: NewBroker) {
  const { name = DEFAULT_BROKER, port, definitions, cisVersion } = broker;
  const configFile = attributeFileOf(root, name);
  const folder = posix.dirname(configFile);
  const startScript = `${folder}/start.sh`;
  linkStandIns(root);
  await writeOnce(join(root, configFile), attributeFile(name, port, definitions));
  if (cisVersion) await writeFile(join(root, folder, CIS_VERSION_FILE), `${cisVersion}\n`);
  const script = brokerScript(root, { ...broker, defaultFile: basename(configFile) });
  await writeScript(join(root, startScript), IN_OWN_FOLDER, script);
  return { kind: 'Broker' as const, name, configFile, startScript };
}

export async function addServer(root: string, server: NewServer): Promise<SandboxServer> {
  const { kind, name, wrapper } = server;
  const { configFileName, mainframe } = kinds[kind];
  if (!configFileName || mainframe) throw new Error(`A server of kind ${kind} can only be observed: use holdWorkers`);
  const folder = `${SERVERS_FOLDER}/${componentId(kind, name)}`;
  const paths = {
    configFile: `${folder}/${configFileName}`,
    startScript: `${folder}/start.sh`,
    traceCommand: `${folder}/${TRACE_COMMAND}`,
  };
  linkStandIns(root);
  await writeOnce(join(root, paths.configFile), serverFile(server));
  await writeScript(join(root, paths.startScript), IN_OWN_FOLDER, serverScript(root, kind, wrapper));
  await writeScript(join(root, paths.traceCommand), IN_OWN_FOLDER, traceScript());
  return { kind, name, ...paths };
}
