import type { ConfigDocument, Problem } from '../document/document.ts';
import { kindOf } from '../kinds/kinds.ts';
import { parseBoolean, parseInteger } from '../parameters/value-rules.ts';
import { type ServiceRow, serviceRow } from '../services/service-table.ts';
import { brokerEntry, brokerValue, hasStore } from '../settings/broker-settings.ts';
import { type LiveBroker, listNames, type ServerInstance, type Setting } from './instances.ts';

/** A mismatch between servers and their broker. It can be reported in a server's file or in the attribute file. */
export interface ServiceMismatch extends Omit<Problem, 'line' | 'key'> {
  servers: ServerInstance[];
  setting: Setting;
  attributeLine?: number;
}

interface ReplicaSet {
  address: string;
  replicas: ServerInstance[];
  attributes?: ConfigDocument;
  row: ServiceRow | null;
  live?: LiveBroker;
}

type Rule = (replicaSet: ReplicaSet) => ServiceMismatch | false | undefined;

const undefinedService: Rule = ({ address, replicas, attributes, row, live }) => {
  if (!attributes || row) return false;
  const addresses = attributes.definitions.map((definition) => definition.address);
  const lookalike = addresses.find((other) => other.toLowerCase() === address.toLowerCase());
  const still = live?.services?.[address] ? ' The running broker still has it registered.' : '';
  return {
    servers: replicas,
    setting: 'address',
    attributeLine: attributes.sections.findLast(({ name }) => name === 'SERVICE')?.line,
    // An address that contains a variable may expand to this one, so the mismatch is then not certain.
    severity: addresses.some((other) => other.includes('$')) ? 'warning' : 'error',
    code: 'undefined-service',
    message: `The attribute file does not define ${address}, so ${listNames(replicas)} cannot register (00210043).${still}`,
    remedy: lookalike
      ? `Letter case counts: it defines ${lookalike}.`
      : 'Define the service in the attribute file, or correct the address.',
  };
};

const serverLimit: Rule = ({ address, replicas, attributes, row, live }) => {
  const written = row?.attributes['SERVER-LIMIT'];
  const total = (bound: 'min' | 'max') => replicas.reduce((sum, { settings }) => sum + settings.workers[bound], 0);
  const [inFile, running] = [parseInteger(written?.value ?? ''), live?.services?.[address]?.serverLimit];
  const limit = [inFile, running].find((value) => value && total('max') > value);
  if (!limit) return false;
  const known = attributes && !written?.value.includes('$');
  const stale = known && limit !== inFile;
  const atStart = total('min') > limit;
  const workers = atStart ? `${total('min')} workers at start` : `up to ${total('max')} workers`;
  return {
    servers: replicas,
    setting: 'workers',
    attributeLine: written?.line ?? row?.line,
    severity: atStart && !stale ? 'error' : 'warning',
    code: 'server-limit',
    message: `${address} has ${workers} (${listNames(replicas)}), but ${limit === inFile ? 'its' : "the running broker's"} SERVER-LIMIT is ${limit}.`,
    remedy: stale
      ? 'The attribute file allows them: restart the broker, or with SERVICE-UPDATES=YES stop all replicas once.'
      : `Raise SERVER-LIMIT to ${total('max')}, or lower the number of workers.`,
  };
};

const withoutLogon = (replicas: ServerInstance[]) => replicas.filter(({ settings }) => !settings.logon);

const logon: Rule = ({ replicas, attributes, live }) => {
  const servers = withoutLogon(replicas);
  const inFile = attributes && parseBoolean(brokerValue(attributes, 'AUTOLOGON') || 'YES');
  if (servers.length === 0 || (inFile !== false && live?.autologon !== false)) return false;
  return {
    servers,
    setting: 'logon',
    attributeLine: attributes && brokerEntry(attributes, 'AUTOLOGON')?.line,
    severity: inFile ? 'warning' : 'error',
    code: 'logon-required',
    message: `The ${inFile === false ? '' : 'running '}broker has AUTOLOGON=NO, and refuses servers that do not log on (00200134): ${listNames(servers)}.`,
    remedy: inFile ? 'Restart the broker, or turn logon on.' : 'Turn logon on for the server, or set AUTOLOGON=YES.',
  };
};

/** No setting declares reliable RPC, so it is inferred from a service's own attributes for units of work. */
function unitsOfWorkLine(row: ServiceRow | null): number | undefined {
  const indicators = { 'MAX-UOWS': /^0*[1-9]/, DEFERRED: /^Y/i, STORE: /^BROKER$/i };
  return Object.entries(indicators).flatMap(([name, pattern]) => {
    const set = row?.attributes[name];
    return set?.source === 'own' && pattern.test(set.value) ? [set.line] : [];
  })[0];
}

const reliableNeeds: {
  code: string;
  setting: Setting;
  affectedServers(replicaSet: ReplicaSet): ServerInstance[];
  cause: string;
  remedy: string;
}[] = [
  {
    code: 'reliable-needs-logon',
    setting: 'logon',
    affectedServers: ({ replicas }) => withoutLogon(replicas),
    cause: 'reliable RPC needs a server that logs on',
    remedy: 'Turn logon on for the server.',
  },
  {
    code: 'reliable-needs-uows',
    setting: 'address',
    affectedServers: ({ replicas, row, attributes }) =>
      [row?.attributes['MAX-UOWS']?.value, attributes && brokerValue(attributes, 'MAX-UOWS')].some(
        (value) => !Number(value) && !value?.includes('$'),
      )
        ? replicas
        : [],
    cause: 'MAX-UOWS is 0, which refuses them',
    remedy: 'Set MAX-UOWS above 0 for the broker, and do not set it to 0 for the service.',
  },
  {
    code: 'reliable-needs-store',
    setting: 'address',
    affectedServers: ({ replicas, attributes }) => (attributes && !hasStore(attributes) ? replicas : []),
    cause: 'the broker has no persistent store, so a restart loses them',
    remedy: 'Set PSTORE=HOT and PSTORE-TYPE.',
  },
];

const reliable = reliableNeeds.map(
  ({ affectedServers, cause, ...need }): Rule =>
    (replicaSet) => {
      const [attributeLine, servers] = [unitsOfWorkLine(replicaSet.row), affectedServers(replicaSet)];
      if (attributeLine === undefined || servers.length === 0) return false;
      const message = `${replicaSet.address} (${listNames(servers)}) is set up for units of work, but ${cause}.`;
      return { ...need, servers, attributeLine, severity: 'warning', message };
    },
);

const isBridge = ({ kind }: ServerInstance) => kindOf(kind).backEnd !== undefined;

const conversion: Rule = ({ address, replicas, row }) => {
  const [servers, set] = [replicas.filter(isBridge), row?.attributes.CONVERSION];
  if (!row || servers.length === 0 || /SAGTRPC|\$/i.test(set?.value ?? '')) return false;
  return {
    servers,
    setting: 'address',
    attributeLine: set?.line ?? row.line,
    severity: 'warning',
    code: 'conversion',
    message: `${address} lacks CONVERSION=SAGTRPC, so text for ${listNames(servers)} may be converted wrongly.`,
    remedy: 'Set CONVERSION=SAGTRPC for the service in the attribute file.',
  };
};

/** Checks the replicas of one service against their broker. */
export function serviceMismatches(
  address: string,
  replicas: ServerInstance[],
  attributes?: ConfigDocument,
  live?: LiveBroker,
): ServiceMismatch[] {
  const replicaSet = { address, replicas, attributes, live, row: attributes ? serviceRow(attributes, address) : null };
  return [undefinedService, serverLimit, logon, ...reliable, conversion].flatMap((rule) => rule(replicaSet) || []);
}
