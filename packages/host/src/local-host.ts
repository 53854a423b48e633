import { hostname, networkInterfaces } from 'node:os';
import { withHostError } from './api/errors.ts';
import type { Host, HostInfo } from './api/host.ts';
import { AllowedFolders } from './files/allowed-folders.ts';
import { listFiles, readFile, remove, statFile } from './files/files.ts';
import { writeFile } from './files/write-file.ts';
import { createLogFollower } from './logs/follow-log.ts';
import { readBytes, readLog } from './logs/read-log.ts';
import { processTable } from './process-table/process-table.ts';
import { findProcesses } from './processes/find-processes.ts';
import { checkCommand } from './processes/prepare-command.ts';
import { processState, signal, start } from './processes/processes.ts';
import { runCommand } from './processes/run-command.ts';
import { createLogSearcher } from './search/search-log.ts';
import { surveyProcesses } from './survey/survey.ts';

export interface LocalHostOptions {
  root: string;
  /** Further folders that belong to the installation, such as one for logs. */
  allowedFolders?: string[];
  /** Real paths outside which nothing is touched, even if the root or an allowed folder leads there. */
  within?: string[];
  /** How long a search may go without progress. */
  searchStallMs?: number;
}

/** Does not touch the root folder, which may be on a mount that comes up after the console. */
function describe(root: string): HostInfo {
  const addresses = Object.values(networkInterfaces()).flatMap((list = []) => list.map(({ address }) => address));
  const { timeZone = 'UTC' } = Intl.DateTimeFormat().resolvedOptions();
  return { root, timeZone, hostName: hostname(), addresses: [...new Set(addresses)], platform: process.platform };
}

/** Creates the host for an installation on the machine that this process runs on. */
export function createLocalHost({ root, allowedFolders = [], within, searchStallMs }: LocalHostOptions): Host {
  const folders = new AllowedFolders(root, allowedFolders, within);
  const follower = createLogFollower(folders);
  // This path holds from `src/` and from the CLI's bundle alike, but not from a subfolder of `src/`.
  const workerUrl = new URL('../dist/search-worker.js', import.meta.url);
  const searcher = createLogSearcher(folders, { workerUrl, stallMs: searchStallMs });
  return {
    describe: async () => describe(folders.root),

    stat: (path) => withHostError(`look at ${path}`, () => statFile(folders, path)),
    readFile: (path, maxBytes) => withHostError(`read ${path}`, () => readFile(folders, path, maxBytes)),
    writeFile: (path, bytes, options) => withHostError(`write ${path}`, () => writeFile(folders, path, bytes, options)),
    remove: (path) => withHostError(`remove ${path}`, () => remove(folders, path)),
    listFiles: (folder, options) => withHostError(`list ${folder}`, () => listFiles(folders, folder, options)),

    start: (launch) => withHostError(`start ${launch.program}`, () => start(folders, launch)),
    processState: (ref) => withHostError(`look at process ${ref.pid}`, () => processState(ref)),
    signal: (ref, name) => withHostError(`send ${name} to process ${ref.pid}`, () => signal(ref, name)),
    surveyProcesses: (query) =>
      withHostError('list the processes', () => surveyProcesses(processTable(), folders, query)),
    checkCommand: (command) => withHostError(`start ${command.program}`, () => checkCommand(folders, command)),
    findProcesses: (file) =>
      withHostError(`find the processes of ${file}`, async () =>
        findProcesses(processTable(), await folders.resolveReal(file)),
      ),
    run: (command, timeoutMs) => withHostError(`run ${command.program}`, () => runCommand(folders, command, timeoutMs)),

    readLog: (path, range) => withHostError(`read ${path}`, () => readLog(folders, path, range)),
    readBytes: (path, from, maxBytes) => withHostError(`read ${path}`, () => readBytes(folders, path, from, maxBytes)),
    followLog: follower.followLog,
    searchLog: searcher.searchLog,

    close: async () => void (await Promise.all([follower.close(), searcher.close()])),
  };
}
