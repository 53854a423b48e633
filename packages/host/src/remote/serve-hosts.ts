import { stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { z } from 'zod';
import { withHostError } from '../api/errors.ts';
import { type Host, HostError } from '../api/host.ts';
import { AllowedFolders } from '../files/allowed-folders.ts';
import { createLocalHost } from '../local-host.ts';
import { type Methods, method } from './call-handler.ts';
import {
  type AgentSocket,
  type LogPosition,
  MAX_COMMAND_MS,
  MAX_MESSAGE_BYTES,
  pathText as path,
  positionAfter,
} from './protocol.ts';

const MAX_STREAMS = 1000;
const MAX_SITES = 1000;
const MAX_UNCONFIRMED_EVENTS = 8;

const count = z.int().min(0);
const shortText = z.string().max(255);
const folder = path.refine(isAbsolute, 'Give the full path');
const site = z.object({ root: folder, allowedFolders: z.array(folder).max(20).optional() });
const command = z.object({
  program: path,
  args: z.array(z.string().max(128 * 1024)).max(1024),
  cwd: path,
  ofSite: z.boolean().optional(),
  outputFile: path.optional(),
});
const process = z.object({ pid: z.int(), startTime: shortText });
const range = z.object({ maxBytes: count, before: z.int().optional(), after: z.int().optional() });
const writeOptions = z.object({ mode: count.max(0o777).optional(), expect: shortText.nullish() }).optional();
const listOptions = z.object({ depth: count.optional(), limit: count.optional() }).optional();
const shortTexts = z.array(shortText).max(20);
const signature = z.object({
  id: shortText,
  name: shortText,
  mainClass: shortText.optional(),
  fileOptions: shortTexts,
  defaultFiles: shortTexts,
  addressOptions: shortTexts.optional(),
});
const surveyQuery = z.object({
  signatures: z.array(signature).max(100),
  files: z.array(path),
  pids: z.array(count).optional(),
  connections: z.boolean().optional(),
});
const query = z.object({
  pattern: path,
  regex: z.boolean(),
  matchCase: z.boolean(),
  maxHits: count,
  fileId: shortText,
});

/** Follows a log, and pauses while events are unconfirmed, so that a busy log on a slow link cannot fill memory. */
function follow(socket: AgentSocket, stream: string, host: Host, file: string, position: LogPosition): () => void {
  let unconfirmed = 0;
  let detach: (() => void) | null = null;
  let ended = false;
  function attach(): void {
    detach = host.followLog(
      file,
      position.from,
      (event) => {
        position = positionAfter(position, event);
        socket.emit('event', stream, event, () => --unconfirmed === 0 && !detach && !ended && attach());
        if (++unconfirmed < MAX_UNCONFIRMED_EVENTS) return;
        detach?.();
        detach = null;
      },
      position.fileId,
    );
  }
  attach();
  return () => {
    ended = true;
    detach?.();
  };
}

/** Serves the Host interface on one connection. Nothing outside `exposed` is touched, whatever the console asks for. */
export function serveHosts(socket: AgentSocket, exposed: string[]): { methods: Methods; close(): Promise<void> } {
  const hosts = new Map<string, Host>();
  const streams = new Map<string, () => void>();

  function hostFor(args: { site: z.infer<typeof site> }): Host {
    const key = JSON.stringify(args.site);
    if (!hosts.has(key) && hosts.size >= MAX_SITES) throw new HostError('failed', 'The agent serves too many folders');
    const host = hosts.get(key) ?? createLocalHost({ ...args.site, within: exposed });
    hosts.set(key, host);
    return host;
  }

  function openStream(stream: string, start: () => () => void): void {
    if (streams.has(stream) || streams.size >= MAX_STREAMS) {
      throw new HostError('failed', `The agent follows or searches ${MAX_STREAMS} logs at most`);
    }
    streams.set(stream, start());
  }

  const methods: Methods = {
    checkFolder: method({ folder }, (a) =>
      withHostError(`use ${a.folder}`, async () => {
        const real = await new AllowedFolders(a.folder, [], exposed).resolveReal('.');
        if (!(await stat(real)).isDirectory()) throw new HostError('failed', 'it is not a folder');
      }),
    ),
    describe: method({ site }, (a) => hostFor(a).describe()),
    stat: method({ site, path }, (a) => hostFor(a).stat(a.path)),
    readFile: method({ site, path, maxBytes: count }, (a) =>
      hostFor(a).readFile(a.path, Math.min(a.maxBytes, MAX_MESSAGE_BYTES / 2)),
    ),
    writeFile: method({ site, path, bytes: z.instanceof(Uint8Array), options: writeOptions }, (a) =>
      hostFor(a).writeFile(a.path, a.bytes, a.options),
    ),
    remove: method({ site, path }, (a) => hostFor(a).remove(a.path)),
    listFiles: method({ site, path, options: listOptions }, (a) => hostFor(a).listFiles(a.path, a.options)),
    start: method({ site, launch: command.extend({ outputFile: path }) }, (a) => hostFor(a).start(a.launch)),
    processState: method({ site, process }, (a) => hostFor(a).processState(a.process)),
    signal: method({ site, process, signal: z.enum(['SIGTERM', 'SIGKILL']) }, (a) =>
      hostFor(a).signal(a.process, a.signal),
    ),
    findProcesses: method({ site, path }, (a) => hostFor(a).findProcesses(a.path)),
    surveyProcesses: method({ site, query: surveyQuery }, (a) => hostFor(a).surveyProcesses(a.query)),
    checkCommand: method({ site, command }, (a) => hostFor(a).checkCommand(a.command)),
    run: method({ site, command, timeoutMs: count }, (a) =>
      hostFor(a).run(a.command, Math.min(a.timeoutMs, MAX_COMMAND_MS)),
    ),
    readBytes: method({ site, path, from: count, maxBytes: count }, (a) =>
      hostFor(a).readBytes(a.path, a.from, a.maxBytes),
    ),
    readLog: method({ site, path, range }, (a) => hostFor(a).readLog(a.path, a.range)),
    followLog: method({ site, path, stream: shortText, from: count, fileId: shortText.optional() }, (a) =>
      openStream(a.stream, () => follow(socket, a.stream, hostFor(a), a.path, a)),
    ),
    searchLog: method({ site, path, stream: shortText, query }, (a) =>
      openStream(a.stream, () =>
        hostFor(a).searchLog(a.path, a.query, (event) => socket.emit('event', a.stream, event)),
      ),
    ),
    endStream: method({ stream: shortText }, ({ stream }) => {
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
