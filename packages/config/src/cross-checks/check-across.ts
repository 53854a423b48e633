import type { Problem } from '../document/document.ts';
import { brokerNameProblems, logProblems, portProblems, userIdProblems } from './host-conflicts.ts';
import {
  asServer,
  type CheckedFile,
  isBroker,
  type OtherInstance,
  placeOf,
  reaches,
  type Server,
  type Surroundings,
  shareBroker,
} from './instances.ts';
import { type Finding, serviceFindings } from './service-mismatches.ts';

const problemOf = ({ severity, code, message, remedy }: Finding, place: Pick<Problem, 'line' | 'key'>): Problem => ({
  ...place,
  severity,
  code,
  message,
  remedy,
});

function underServers({ document }: OtherInstance, { others, live }: Surroundings): Problem[] {
  const pools = new Map<string, Server[]>();
  for (const server of others.flatMap(asServer)) {
    const { address, brokerId } = server.settings;
    if (server.sameBroker ?? reaches(brokerId, document, server.sameHost)) {
      pools.set(address, [...(pools.get(address) ?? []), server]);
    }
  }
  return [...pools]
    .flatMap(([address, replicas]) => serviceFindings(address, replicas, document, live))
    .map((finding) => problemOf(finding, { line: finding.attributeLine ?? 1 }));
}

function againstBroker(server: Server, { others, attributes, live }: Surroundings): Problem[] {
  const { address, brokerId } = server.settings;
  const brokers = others.filter(
    (other) => isBroker(other) && (other.sameBroker ?? reaches(brokerId, other.document, other.sameHost)),
  );
  const file = attributes ?? (brokers.length === 1 ? brokers[0]?.document : undefined);
  const servers = others.flatMap(asServer);
  const replicas = servers.filter((other) => other.settings.address === address && shareBroker(server, other));
  return [
    ...serviceFindings(address, [server, ...replicas], file, live)
      .filter((finding) => finding.servers.includes(server))
      .map((finding) => problemOf(finding, placeOf(server, finding.setting))),
    ...logProblems(
      server,
      servers.filter(({ sameHost }) => sameHost),
    ),
    ...userIdProblems(server, replicas),
  ];
}

/** Checks one file against other instances and the running broker. Line numbers refer to the checked file. */
export function checkAcross(file: CheckedFile & { name?: string }, surroundings: Surroundings): Problem[] {
  const subject = { ...file, name: file.name ?? 'this server', sameHost: true };
  const neighbours = surroundings.others.filter(({ sameHost }) => sameHost);
  const own = isBroker(subject)
    ? [...underServers(subject, surroundings), ...brokerNameProblems(subject, neighbours)]
    : asServer(subject).flatMap((server) => againstBroker(server, surroundings));
  return [...own, ...portProblems(subject, neighbours)].sort((a, b) => a.line - b.line);
}
