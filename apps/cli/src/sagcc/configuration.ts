import { mask, maxConfigBytes } from '@exx/config';
import type { Client, Configuration } from '@exx/contract';
import { connect } from '../remote/connect.ts';
import { readInputFile } from '../remote/input-file.ts';
import { parseChoice } from '../remote/suggest.ts';
import { findComponent, notFoundError, toInstanceRef } from './components.ts';
import { EXAMPLE_COMPONENT, leafCommand, type SagccFlags, withComponentArguments } from './flags.ts';
import { printNote } from './output.ts';
import { type ParameterValues, readParameters } from './parameters.ts';
import { printResult } from './print-result.ts';
import { printTable, type Table } from './table.ts';

const TYPE = '/instances/:installation/:id/configuration/:type';
const KPIS = 'EXX-MONITORING-KPIS';
const aliases: Record<string, string> = { CONFIGURATION: 'CONFIGURATION-FILE', 'MONITORING-KPI': KPIS };

/** Command Central's key order where it differs from the forms'. It is kept for scripts that compare files. */
const keyOrder = `BrokerHost BrokerPort BrokerTransport BrokerUser BrokerPassword BrokerEncoding BrokerSslTrustStore
  BrokerSslVerifyServer ImsTransport ImsHost ImsPort ImsDataStoreId ImsEncoding ImsUser ImsPassword ImsSslTrustStore
  ImsSslVerifyServer ImsTimeout ImsUseOldExit ImsExitName`.split(/\s+/);

async function typesOf(api: Client, node: string, id: string) {
  const params = toInstanceRef(await findComponent(api, node, id));
  const { items } = await api('GET /instances/:installation/:id/configuration', { params });
  // A broker's services are changed through its file.
  return items.filter(({ type }) => type !== 'SERVICES');
}

async function findConfigurationType(api: Client, installation: string, id: string, word: string) {
  const types = (await typesOf(api, installation, id)).map(({ type }) => type);
  const type = aliases[word.toUpperCase()] ?? word.toUpperCase();
  if (types.includes(type)) return { installation, id, type };
  const others = Object.keys(aliases).filter((alias) => types.includes(aliases[alias] ?? ''));
  throw notFoundError('configuration type', word, [...types, ...others]);
}

/** What `get` prints. Without -f it has the format that `update` reads, whatever the output file's extension. */
function contentOf({ type, text, fields }: Configuration, { format }: SagccFlags): Table | string {
  if (text !== null) return text;
  const columns = Object.keys(fields).sort((a, b) => keyOrder.indexOf(a) - keyOrder.indexOf(b));
  if (type === KPIS && (format ?? 'text') === 'text') return columns.map((key) => `${key}=${fields[key]}\n`).join('');
  const table = { element: 'configuration', columns, rows: [fields], single: true };
  return format ? table : printTable(table, 'json');
}

async function readEdit({ text: shown, fields }: Configuration, file: string) {
  if (shown === null) {
    const given = Object.entries(await readParameters(file));
    const named = given.map(([name, value]) => [parseChoice('parameter', name, Object.keys(fields)), value] as const);
    return { fields: Object.fromEntries(named) };
  }
  // The limit is doubled because the input may be UTF-16.
  const text = await readInputFile(file, 2 * maxConfigBytes);
  if (!text.trim() && shown.trim()) throw new Error(`${file} is empty. Nothing was saved.`);
  // Shells and editors add or drop the last line end, and reading drops a closing Ctrl-Z.
  const unchanged = [`${text}\n`, `${text}\x1a`].includes(shown) || text === `${shown}\n`;
  return { text: unchanged ? shown : text };
}

/** The given parameters that the save ignored, such as a trust store while the transport is TCP. */
const ignoredParameters = (given: ParameterValues, before: Configuration, after: Configuration) =>
  Object.entries(given).flatMap(([name, value]) => {
    const [was, wanted] = [before.fields[name] ?? '', value?.trim() ?? ''];
    const same = wanted.toLowerCase() === was.toLowerCase() || (wanted && was && Number(wanted) === Number(was));
    const isSecret = wanted === mask || after.storedSecrets.includes(name);
    return wanted && !same && !isSecret && after.fields[name] === was ? [name] : [];
  });

const dataCommand = (description: string, examples: string[]) =>
  withComponentArguments(leafCommand('data', description, examples)).argument(
    '<type>',
    'BROKER, SERVER, TRACE, IMS-CONNECT, CONFIGURATION, MONITORING-KPI or another from "list configuration types"',
  );

export const getData = () =>
  dataCommand('Print settings as JSON, KPI margins as properties, or the config file, without passwords', [
    `get configuration data ${EXAMPLE_COMPONENT} BROKER -o broker.json`,
    `get configuration data ${EXAMPLE_COMPONENT} CONFIGURATION`,
  ]).action((node: string, id: string, type: string, flags: SagccFlags) =>
    printResult(flags, async () => {
      const { api } = connect();
      return {
        content: contentOf(
          await api(`GET ${TYPE}`, { params: await findConfigurationType(api, node, id, type) }),
          flags,
        ),
      };
    }),
  );

export const updateData = () =>
  dataCommand('Save settings from a file; an empty or masked password keeps the stored one', [
    `update configuration data ${EXAMPLE_COMPONENT} BROKER -i broker.json`,
  ])
    .requiredOption(
      '-i, --input <file>',
      'what "get configuration data" wrote, or some of its keys; - is standard input',
    )
    .option('--comment <text>', 'kept with the revision')
    .action(async (node: string, id: string, type: string, flags: SagccFlags & { input: string; comment?: string }) => {
      const { api } = connect();
      const params = await findConfigurationType(api, node, id, type);
      const before = await api(`GET ${TYPE}`, { params });
      const edit = await readEdit(before, flags.input);
      const body = { ...edit, version: before.version, comment: flags.comment };
      const after = await api(`PATCH ${TYPE}`, { params, body });
      for (const name of ignoredParameters(edit.fields ?? {}, before, after)) {
        printNote(
          `${name} stays "${after.fields[name]}": the value given means the same, or does not apply with the others.`,
        );
      }
      for (const { severity, message } of after.problems) if (severity !== 'info') printNote(`${severity}: ${message}`);
      const row = { nodeAlias: node, id, type: after.type, changed: after.version !== before.version };
      const content = { element: 'update', columns: Object.keys(row), rows: [row], single: true };
      await printResult(flags, () => ({ content }), { final: true });
    });

export const listTypes = () =>
  withComponentArguments(
    leafCommand('types', "List a component's configuration types", [`list configuration types ${EXAMPLE_COMPONENT}`]),
  ).action((node: string, id: string, flags: SagccFlags) =>
    printResult(flags, async () => ({
      content: { element: 'configuration', columns: ['type', 'label'], rows: await typesOf(connect().api, node, id) },
    })),
  );
