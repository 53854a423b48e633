import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { Log } from '../shared/log.ts';
import { readAttributes } from './core/attributes.ts';
import { startBroker } from './start-broker.ts';

export const WITH_PARENT = '--end-with-parent';
export const GUARDED_USERS = 'guarded-users.json';
export const CIS_VERSION_FILE = 'cis-version';
/** Names the attribute file where a console does not look, as for a broker that `etbsrv` has started. */
export const HIDDEN_FILE_VARIABLE = 'SANDBOX_ETBFILE';
const LOG_FILE = 'ETB.LOG';
const PARENT_CHECK_MS = 500;

function attributeFileFromArguments(args: string[]): string {
  const argument = args.findLast((each) => !each.startsWith('-'))?.replace(/^ETB_ATTR=/, '');
  const file = argument || process.env.ETB_ATTR || process.env[HIDDEN_FILE_VARIABLE];
  if (!file) throw new Error('Name the attribute file with -a FILE, or in the variable ETB_ATTR');
  return resolve(file);
}

function rotate(log: string): void {
  if (!existsSync(log)) return;
  let seconds = Math.floor(Date.now() / 1000);
  while (existsSync(`${log}.${seconds}`)) seconds++;
  renameSync(log, `${log}.${seconds}`);
}

/** Runs a broker until `signal` aborts. ETB.LOG, NAME.pid, users.json and cis-version lie beside the attribute file. */
export async function runBrokerProgram(args: string[], signal: AbortSignal): Promise<void> {
  const parent = process.ppid;
  const file = attributeFileFromArguments(args);
  const attributes = readFileSync(file);
  const beside = (fileName: string) => join(dirname(file), fileName);
  const files = { attributes: file, log: beside(LOG_FILE) };
  rotate(files.log);
  const output = new Log(files.log);
  const log = (line: string) => output.write('main-1', line);
  const passwordsIn = (fileName: string) => JSON.parse(readFileSync(beside(fileName), 'utf8'));

  async function start() {
    const { name, security } = readAttributes(attributes);
    const users = security ? passwordsIn('users.json') : undefined;
    const guardedUsers = existsSync(beside(GUARDED_USERS)) ? passwordsIn(GUARDED_USERS) : undefined;
    const versionFile = beside(CIS_VERSION_FILE);
    const version = existsSync(versionFile) ? { cisVersion: Number(readFileSync(versionFile, 'utf8')) } : {};
    return { name, broker: await startBroker({ attributes, users, guardedUsers, files, log, ...version }) };
  }

  const { name, broker } = await start().catch((error: unknown) => {
    // A broker in the background has no terminal, so the log is the only record of a failed start.
    log(String(error));
    throw error;
  });
  const close = () => void broker.close();
  writeFileSync(beside(`${name}.pid`), `${process.pid}\n`);
  log(`ETBM0100 Sandbox broker ${name} listens on ${broker.brokerId}`);
  signal.addEventListener('abort', close);
  if (signal.aborted) close();
  // An orphan is given a new parent, so a changed `ppid` shows that the parent has ended, even by SIGKILL.
  if (args.includes(WITH_PARENT)) setInterval(() => process.ppid !== parent && close(), PARENT_CHECK_MS).unref();
  await broker.closed;
  rmSync(beside(`${name}.pid`), { force: true });
  log(`ETBM0109 Sandbox broker ${name} has stopped`);
}
