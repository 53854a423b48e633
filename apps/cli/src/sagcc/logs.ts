import type { Client, InstanceRef } from '@exx/contract';
import { connect } from '../remote/connect.ts';
import { parseChoice } from '../remote/suggest.ts';
import { findComponent, notFoundError, toInstanceRef } from './components.ts';
import { EXAMPLE_COMPONENT, leafCommand, type SagccFlags, withComponentArguments } from './flags.ts';
import { printNote, writeOutput } from './output.ts';
import { parseAssignments } from './parameters.ts';
import { printResult } from './print-result.ts';

const LOGS = '/instances/:installation/:id/logs';
const MAX_LINES = 100_000;
const parts = ['full', 'tail', 'head', 'export'] as const;

export const listLogs = () =>
  withComponentArguments(
    leafCommand('logs', "List a component's log files", [`list diagnostics logs ${EXAMPLE_COMPONENT}`]),
  ).action((node: string, id: string, flags: SagccFlags) =>
    printResult(flags, async () => {
      const { api } = connect();
      const { items } = await api(`GET ${LOGS}`, { params: toInstanceRef(await findComponent(api, node, id)) });
      const columns = ['name', 'id', 'size', 'modifiedAt', 'path', 'problem'];
      return { content: { element: 'log', columns, rows: items } };
    }),
  );

async function readLines(api: Client, params: InstanceRef & { log: string }, part: 'head' | 'tail', count: number) {
  const read = (query: { after?: number; before?: number; fileId?: string }) =>
    api(`GET ${LOGS}/:log/lines`, { params, query: { ...query, maxBytes: 262_144 } });
  const withPartial = ({ lines, partial }: { lines: string[]; partial?: string }) => lines.concat(partial || []);
  let page = await read(part === 'head' ? { after: 0 } : {});
  let lines = withPartial(page);
  while (lines.length < count && page.end > page.start && (part === 'head' ? !page.partial : page.start > 0)) {
    const { start, end, fileId } = page;
    page = await read(part === 'head' ? { after: end, fileId } : { before: start, fileId });
    lines = part === 'head' ? lines.concat(withPartial(page)) : page.lines.concat(lines);
  }
  return (part === 'head' ? lines.slice(0, count) : lines.slice(-count)).map((line) => `${line}\n`).join('');
}

function parseRequest(words: string[]) {
  const { lines, ...others } = parseAssignments(words.filter((word) => word.includes('=')));
  for (const name of Object.keys(others)) throw new Error(`Unknown parameter "${name}". The only one is lines=N.`);
  const plain = words.filter((word) => !word.includes('='));
  if (plain.length > 2) throw new Error(`Give one log and one of ${parts.join(', ')}.`);
  const [log = 'server', word = 'tail'] =
    plain.length === 1 && parts.some((one) => one === plain[0]) ? [undefined, ...plain] : plain;
  const part = parseChoice('part', word, parts);
  if (lines !== undefined && (part === 'full' || part === 'export')) throw new Error('lines=N needs tail or head.');
  const count = Number(lines ?? 100);
  if (!Number.isInteger(count) || count < 1 || count > MAX_LINES) throw new Error(`lines must be 1 to ${MAX_LINES}.`);
  return { log, part, count, named: plain.length === 2 };
}

export const getLogs = () =>
  withComponentArguments(
    leafCommand('logs', 'Print a log, or export all logs as a zip', [
      `get diagnostics logs ${EXAMPLE_COMPONENT} server.log tail lines=20`,
      `get diagnostics logs ${EXAMPLE_COMPONENT} export -o logs.zip`,
    ]),
  )
    .argument('[words...]', "a log's name or id (default: server); tail (default), head, full or export; lines=N (100)")
    .action(async (node: string, id: string, words: string[], flags: SagccFlags) => {
      const { log, part, count, named } = parseRequest(words);
      if (flags.expectedValues && (part === 'full' || part === 'export')) throw new Error('-e needs tail or head.');
      if (part === 'export' && !flags.output) throw new Error('export writes a zip file: name it with -o.');
      const { api, download } = connect();
      const ref = toInstanceRef(await findComponent(api, node, id));
      if (part === 'export') {
        if (named) printNote(`The zip holds all logs, not only ${log}.`);
        return writeOutput(
          await download('GET /instances/:installation/:id/log-archive', { params: { ...ref } }),
          flags.output,
        );
      }
      const { items } = await api(`GET ${LOGS}`, { params: ref });
      // Command Central's alias for the log is server.log, whatever the file is called.
      const file =
        items.find(({ name }) => name === log) ?? items.find((one) => [one.id, `${one.id}.log`].includes(log));
      if (!file)
        throw notFoundError(
          'log',
          log,
          items.flatMap((one) => [one.name, one.id]),
        );
      const params = { ...ref, log: file.id };
      if (part === 'full') return writeOutput(await download(`GET ${LOGS}/:log/raw`, { params }), flags.output);
      await printResult(flags, async () => ({ content: await readLines(api, params, part, count) }));
    });
