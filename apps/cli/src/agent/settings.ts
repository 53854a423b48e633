import { X509Certificate } from 'node:crypto';
import { mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { contains } from '@exx/host/remote';

export interface AgentFlags {
  console: string;
  folder: string[];
  data: string;
  ca?: string;
  stub?: string;
}

const MAX_FOLDERS = 100;

function consoleUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : null;
  if (!url || !['http:', 'https:'].includes(url.protocol) || url.username || url.password) {
    throw new Error("--console takes the console's address, such as https://console.example.com:8090.");
  }
  if (url.protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname)) {
    throw new Error(`Plain http is allowed only to this machine. Use https://${url.host}.`);
  }
  return url;
}

function certificates(file: string): string {
  try {
    const text = readFileSync(file, 'utf8');
    new X509Certificate(text);
    return text;
  } catch (error) {
    throw new Error(`--ca: ${file} cannot be read as a PEM certificate (${(error as Error).message}).`);
  }
}

/** Checks the flags, and creates the data folder. */
export function resolveAgentSettings(flags: AgentFlags) {
  const url = consoleUrl(flags.console);
  const folders = [...new Set(flags.folder.map((folder) => resolve(folder)))];
  if (folders.length > MAX_FOLDERS) throw new Error(`An agent exposes ${MAX_FOLDERS} folders at most.`);
  mkdirSync(flags.data, { recursive: true, mode: 0o700 });
  const data = realpathSync(flags.data);
  const realFolders = folders.map((folder) => {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) throw new Error(`${folder} is not a folder.`);
    const real = realpathSync(folder);
    if (contains(real, data) || contains(data, real)) {
      throw new Error(
        `${folder} overlaps the agent's data folder ${data}, which holds its credential. Keep them apart.`,
      );
    }
    return real;
  });
  const stub = flags.stub?.includes('/') ? resolve(flags.stub) : (flags.stub ?? null);
  return { url, folders, realFolders, data, stub, ca: flags.ca === undefined ? undefined : certificates(flags.ca) };
}
