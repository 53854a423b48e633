import type { Problem } from '../document/document.ts';
import { brokerNameProblems, logProblems, portProblems, userIdProblems } from './host-conflicts.ts';
import {
  asServer,
  type CheckedFile,
  type CrossCheckContext,
  isBroker,
  type OtherInstance,
  pointsToBroker,
  type ServerInstance,
  settingLocation,
  shareBroker,
} from './instances.ts';
import { type ServiceMismatch, serviceMismatches } from './service-mismatches.ts';

const problemOf = (
  { severity, code, message, remedy }: ServiceMismatch,
  place: Pick<Problem, 'line' | 'key'>,
): Problem => ({
  ...place,
  severity,
  code,
  message,
  remedy,
});

function checkBrokerAgainstServers({ document }: OtherInstance, { others, live }: CrossCheckContext): Problem[] {
  const pools = new Map<string, ServerInstance[]>();
  for (const server of others.flatMap(asServer)) {
    const { address, brokerId } = server.settings;
    if (server.sameBroker ?? pointsToBroker(brokerId, document, server.sameHost)) {
      pools.set(address, [...(pools.get(address) ?? []), server]);
    }
  }
  return [...pools]
    .flatMap(([address, replicas]) => serviceMismatches(address, replicas, document, live))
    .map((mismatch) => problemOf(mismatch, { line: mismatch.attributeLine ?? 1 }));
}

function checkServerAgainstBroker(server: ServerInstance, { others, attributes, live }: CrossCheckContext): Problem[] {
  const { address, brokerId } = server.settings;
  const brokers = others.filter(
    (other) => isBroker(other) && (other.sameBroker ?? pointsToBroker(brokerId, other.document, other.sameHost)),
  );
  const file = attributes ?? (brokers.length === 1 ? brokers[0]?.document : undefined);
  const servers = others.flatMap(asServer);
  const replicas = servers.filter((other) => other.settings.address === address && shareBroker(server, other));
  return [
    ...serviceMismatches(address, [server, ...replicas], file, live)
      .filter((mismatch) => mismatch.servers.includes(server))
      .map((mismatch) => problemOf(mismatch, settingLocation(server, mismatch.setting))),
    ...logProblems(
      server,
      servers.filter(({ sameHost }) => sameHost),
    ),
    ...userIdProblems(server, replicas),
  ];
}

/** Checks one file against other instances and the running broker. Line numbers refer to the checked file. */
export function crossCheck(file: CheckedFile & { name?: string }, context: CrossCheckContext): Problem[] {
  const subject = { ...file, name: file.name ?? 'this server', sameHost: true };
  const neighbours = context.others.filter(({ sameHost }) => sameHost);
  const own = isBroker(subject)
    ? [...checkBrokerAgainstServers(subject, context), ...brokerNameProblems(subject, neighbours)]
    : asServer(subject).flatMap((server) => checkServerAgainstBroker(server, context));
  return [...own, ...portProblems(subject, neighbours)].sort((a, b) => a.line - b.line);
}
