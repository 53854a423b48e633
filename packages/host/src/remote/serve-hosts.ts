import { stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { z } from 'zod';
import { attempt } from '../api/errors.ts';
import { type Host, HostError } from '../api/host.ts';
import { Folders } from '../files/allowed-folders.ts';
import { createLocalHost } from '../local-host.ts';
import { type Methods, method } from './call-handler.ts';
import {
  type LogPlace,
  MAX_COMMAND_MS,
  MAX_MESSAGE_BYTES,
  pathText as path,
  placeAfter,
  type Wire,
} from './protocol.ts';

const MAX_STREAMS = 1000;
const MAX_SITES = 1000;
const MAX_UNCONFIRMED_EVENTS = 8;

const count = z.int().min(0);
const word = z.string().max(255);
const folder = path.refine(isAbsolute, 'Give the full path');
const site = z.object({ root: folder, allowedFolders: z.array(folder).max(20).optional() });
const command = z.object({
  program: path,
  args: z.array(z.string().max(128 * 1024)).max(1024),
  cwd: path,
  ofSite: z.boolean().optional(),
  outputFile: path.optional(),
});
const process = z.object({ pid: z.int(), startTime: word });
const range = z.object({ maxBytes: count, before: z.int().optional(), after: z.int().optional() });
const writeOptions = z.object({ mode: count.max(0o777).optional(), expect: word.nullish() }).optional();
const listOptions = z.object({ depth: count.optional(), limit: count.optional() }).optional();
const words = z.array(word).max(20);
const signature = z.object({
  id: word,
  name: word,
  mainClass: word.optional(),
  fileOptions: words,
  defaultFiles: words,
  addressOptions: words.optional(),
});
const surveyQuery = z.object({
  signatures: z.array(signature).max(100),
  files: z.array(path),
  pids: z.array(count).optional(),
  connections: z.boolean().optional(),
});
const query = z.object({ pattern: path, regex: z.boolean(), matchCase: z.boolean(), maxHits: count, fileId: word });

/** Follows a log, and pauses while events are unconfirmed, so that a busy log on a slow link cannot fill memory. */
function follow(wire: Wire, stream: string, host: Host, file: string, place: LogPlace): () => void {
  let unconfirmed = 0;
  let detach: (() => void) | null = null;
  let ended = false;
  function attach(): void {
    detach = host.followLog(
      file,
      place.from,
      (event) => {
        place = placeAfter(place, event);
        wire.emit('event', stream, event, () => --unconfirmed === 0 && !detach && !ended && attach());
        if (++unconfirmed < MAX_UNCONFIRMED_EVENTS) return;
        detach?.();
        detach = null;
      },
      place.fileId,
    );
  }
  attach();
  return () => {
    ended = true;
    detach?.();
  };
}

/** Serves the Host interface on one connection. Nothing outside `exposed` is touched, whatever the console asks for. */
export function serveHosts(wire: Wire, exposed: string[]): { methods: Methods; close(): Promise<void> } {
  const hosts = new Map<string, Host>();
  const streams = new Map<string, () => void>();

  function at(args: { site: z.infer<typeof site> }): Host {
    const key = JSON.stringify(args.site);
    if (!hosts.has(key) && hosts.size >= MAX_SITES) throw new HostError('failed', 'The agent serves too many folders');
    const host = hosts.get(key) ?? createLocalHost({ ...args.site, within: exposed });
    hosts.set(key, host);
    return host;
  }

  function begin(stream: string, start: () => () => void): void {
    if (streams.has(stream) || streams.size >= MAX_STREAMS) {
      throw new HostError('failed', `The agent follows or searches ${MAX_STREAMS} logs at most`);
    }
    streams.set(stream, start());
  }

  const methods: Methods = {
    checkFolder: method({ folder }, (a) =>
      attempt(`use ${a.folder}`, async () => {
        const real = await new Folders(a.folder, [], exposed).locate('.');
        if (!(await stat(real)).isDirectory()) throw new HostError('failed', 'it is not a folder');
      }),
    ),
    describe: method({ site }, (a) => at(a).describe()),
    stat: method({ site, path }, (a) => at(a).stat(a.path)),
    readFile: method({ site, path, maxBytes: count }, (a) =>
      at(a).readFile(a.path, Math.min(a.maxBytes, MAX_MESSAGE_BYTES / 2)),
    ),
    writeFile: method({ site, path, bytes: z.instanceof(Uint8Array), options: writeOptions }, (a) =>
      at(a).writeFile(a.path, a.bytes, a.options),
    ),
    remove: method({ site, path }, (a) => at(a).remove(a.path)),
    listFiles: method({ site, path, options: listOptions }, (a) => at(a).listFiles(a.path, a.options)),
    start: method({ site, launch: command.extend({ outputFile: path }) }, (a) => at(a).start(a.launch)),
    processState: method({ site, process }, (a) => at(a).processState(a.process)),
    signal: method({ site, process, signal: z.enum(['SIGTERM', 'SIGKILL']) }, (a) => at(a).signal(a.process, a.signal)),
    findProcesses: method({ site, path }, (a) => at(a).findProcesses(a.path)),
    surveyProcesses: method({ site, query: surveyQuery }, (a) => at(a).surveyProcesses(a.query)),
    checkCommand: method({ site, command }, (a) => at(a).checkCommand(a.command)),
    run: method({ site, command, timeoutMs: count }, (a) =>
      at(a).run(a.command, Math.min(a.timeoutMs, MAX_COMMAND_MS)),
    ),
    readBytes: method({ site, path, from: count, maxBytes: count }, (a) => at(a).readBytes(a.path, a.from, a.maxBytes)),
    readLog: method({ site, path, range }, (a) => at(a).readLog(a.path, a.range)),
    followLog: method({ site, path, stream: word, from: count, fileId: word.optional() }, (a) =>
      begin(a.stream, () => follow(wire, a.stream, at(a), a.path, a)),
    ),
    searchLog: method({ site, path, stream: word, query }, (a) =>
      begin(a.stream, () => at(a).searchLog(a.path, a.query, (event) => wire.emit('event', a.stream, event))),
    ),
    endStream: method({ stream: word }, ({ stream }) => {
      streams.get(stream)?.();
      streams.delete(stream);
    }),
  };

  return {
    methods,
    async close() {
      for (const stop of streams.values()) stop();
      await Promise.all([...hosts.values()].map((host) => host.close()));
    },
  };
}
