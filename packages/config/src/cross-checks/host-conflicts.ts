import type { Problem } from '../document/document.ts';
import { brokerEntry, brokerValue, listenersOf } from '../settings/broker-settings.ts';
import {
  asServer,
  isBroker,
  listNames,
  type OtherInstance,
  type ServerInstance,
  settingLocation,
} from './instances.ts';

interface Port extends Pick<Problem, 'line' | 'key'> {
  port: number;
  host?: string;
  /** The file sets no port. The default is then a guess, because the broker first looks in /etc/services. */
  assumed?: boolean;
}

function portsOf(instance: OtherInstance): Port[] {
  if (isBroker(instance)) {
    return listenersOf(instance.document).map(({ transport, host, port, line }) => ({
      port,
      host: host?.toLowerCase().replace('localhost', '127.0.0.1'),
      line: line ?? 1,
      key: `${transport}.PORT`,
      assumed: line === undefined,
    }));
  }
  return asServer(instance).flatMap((server) =>
    server.settings.adminPort ? [{ port: server.settings.adminPort, ...settingLocation(server, 'adminPort') }] : [],
  );
}

export function portProblems(subject: OtherInstance, neighbours: OtherInstance[]): Problem[] {
  const taken = neighbours.flatMap((owner) => portsOf(owner).map((port) => ({ ...port, owner })));
  return portsOf(subject).flatMap(({ port, host, assumed, ...place }): Problem[] => {
    const clashes = taken.filter((other) => other.port === port && (!host || !other.host || host === other.host));
    if (clashes.length === 0) return [];
    const severity = assumed || clashes.every((other) => other.assumed) ? 'warning' : 'error';
    const message = `Port ${port} is also used by ${listNames(clashes.map(({ owner }) => owner))} on this host.`;
    return [{ ...place, severity, code: 'port-clash', message, remedy: 'Choose a free port.' }];
  });
}

export function brokerNameProblems({ document }: OtherInstance, neighbours: OtherInstance[]): Problem[] {
  const [entry, name] = [brokerEntry(document, 'BROKER-ID'), brokerValue(document, 'BROKER-ID')];
  const duplicates = neighbours.filter((other) => isBroker(other) && brokerValue(other.document, 'BROKER-ID') === name);
  if (!entry || name.includes('$') || duplicates.length === 0) return [];
  const message = `${listNames(duplicates)} on this host has the same BROKER-ID.`;
  const remedy = 'Give each broker of a host its own.';
  return [{ line: entry.line, key: entry.key, severity: 'error', code: 'broker-id-clash', message, remedy }];
}

function logPath({ settings: { logFile }, folder = '' }: ServerInstance): string | undefined {
  if (!logFile) return undefined;
  const parts: string[] = [];
  for (const part of (/^([\\/]|[a-z]:)/i.test(logFile) ? logFile : `${folder}/${logFile}`).split(/[\\/]+/)) {
    if (part === '..' && parts.length > 1) parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}

export function logProblems(server: ServerInstance, neighbours: ServerInstance[]): Problem[] {
  const [path, place] = [logPath(server), settingLocation(server, 'logFile')];
  // Only explicit log files are compared, because a default name may include the server's process id.
  const sharing = path && place.key ? neighbours.filter((other) => logPath(other) === path) : [];
  if (sharing.length === 0) return [];
  const message = `The log file is also written by ${listNames(sharing)}, so their lines get mixed or lost.`;
  return [{ ...place, severity: 'warning', code: 'shared-log', message, remedy: 'Give each instance its own file.' }];
}

export function userIdProblems(server: ServerInstance, replicas: ServerInstance[]): Problem[] {
  const duplicates = replicas.filter((other) => other.sameHost && other.settings.userId === server.settings.userId);
  if (duplicates.length === 0) return [];
  return [
    {
      ...settingLocation(server, 'userId'),
      severity: 'warning',
      code: 'shared-user-id',
      message: `${listNames(duplicates)} serves this address from this host with the same user ID, so their workers cannot be told apart.`,
      remedy: 'Give each replica its own user ID.',
    },
  ];
}
