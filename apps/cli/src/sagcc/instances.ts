import { isSecretKey, kindIds, kinds } from '@exx/config';
import { connect } from '../remote/connect.ts';
import { parseChoice } from '../remote/suggest.ts';
import { checkNode, findComponent, toInstanceRef } from './components.ts';
import { EXAMPLE_COMPONENT, leafCommand, type SagccFlags, withComponentArguments } from './flags.ts';
import { instantJob, jobResult } from './jobs.ts';
import { printNote } from './output.ts';
import { type ParameterValues, parseAssignments, readParameters } from './parameters.ts';
import { printResult } from './print-result.ts';

const products = ['EntireXCore', 'EntireXBroker'];
const types = kindIds.filter((id) => kinds[id].format);
const fieldsOf = (type: (typeof types)[number]) => kinds[type].groups.flatMap(({ fields }) => fields);

/** Parameters that have no effect but are accepted so that existing scripts run, each with advice to print. */
const unsupported: Record<string, string> = {
  'install.service': 'the console registers no Windows service. Turn on auto-start for the instance instead.',
};

function newInstance({ type, product, 'instance.name': name, ...rest }: ParameterValues) {
  if (product) parseChoice('product', product, products);
  if (!type) throw new Error(`Give type=, with one of ${types.join(', ')}.`);
  const kind = type === 'EntireXBroker' ? 'Broker' : parseChoice('type', type, types);
  if (!name) throw new Error('Give instance.name=, the name of the new instance.');
  const names = fieldsOf(kind).flatMap((field) => [field.createName ?? [], field.name].flat());
  const fields: ParameterValues = {};
  for (const [given, value] of Object.entries(rest)) {
    const key = parseChoice('parameter', given, ['instance.name', ...Object.keys(unsupported), ...new Set(names)]);
    if (unsupported[key]) printNote(`${key} has no effect: ${unsupported[key]}`);
    else fields[key] = value;
  }
  return { kind, name, fields };
}

const parameterHelp = () =>
  types.map(
    (type) =>
      `  type=${type}\n    ${fieldsOf(type)
        .flatMap(({ createName }) => createName ?? [])
        .join(' ')}`,
  );

export const createInstances = () =>
  leafCommand('instances', 'Create an RPC server or broker with a new config file', [
    'create instances local EntireXCore type=RpcServerJava instance.name=Orders server.address=RPC/ORDERS/CALLNAT server.adminport=5757 broker.host=localhost broker.port=1971',
    'create instances local EntireXCore type=Broker instance.name=ETB002 tcp.port=1972',
    'create instances local EntireXCore type=RpcServerC instance.name=Rates -i with-password.properties',
  ])
    .argument('<node>', 'the installation, such as local')
    .argument('[parameters...]', 'the product EntireXCore, then name=value: type, instance.name and those below')
    .option('-i, --input <file>', 'more parameters, as JSON or properties; - is standard input. Put passwords here')
    .addHelpText('after', () => `\nParameters:\n${parameterHelp().join('\n')}`)
    .action(async (installation: string, words: string[], flags: SagccFlags) => {
      if (installation.includes('=')) throw new Error('Name the installation first, such as local.');
      const [product, ...rest] = words;
      const namesProduct = product !== undefined && !product.includes('=');
      if (namesProduct) parseChoice('product', product, products);
      const given = parseAssignments(namesProduct ? rest : words);
      for (const key of Object.keys(given).filter((name) => isSecretKey(name) && given[name])) {
        // This overwrites the arguments that `ps` shows.
        process.title = 'exxc create instances';
        printNote(`${key} on the command line can be seen by others on this host. Pass it with -i FILE instead.`);
      }
      const request = newInstance({ ...(flags.input && (await readParameters(flags.input))), ...given });
      const { api } = connect();
      await checkNode(api, installation);
      const created = await api('POST /instances', { body: { installation, ...request } });
      await printResult(flags, () => jobResult([instantJob('create', toInstanceRef(created))]));
    });

export const deleteInstances = () =>
  withComponentArguments(
    leafCommand('instances', 'Delete a stopped instance and its config file', [
      `delete instances ${EXAMPLE_COMPONENT}`,
    ]),
  )
    .option('--keep-files', 'leave the config file where it is')
    .action(async (node: string, id: string, flags: SagccFlags & { keepFiles?: boolean }) => {
      const { api } = connect();
      const params = toInstanceRef(await findComponent(api, node, id));
      await api('DELETE /instances/:installation/:id', {
        params,
        query: { files: flags.keepFiles ? 'keep' : 'delete' },
      });
      await printResult(flags, () => jobResult([instantJob('delete', params)]));
    });
