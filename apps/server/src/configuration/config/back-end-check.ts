import { once } from 'node:events';
import { connect } from 'node:net';
import { type ConfigDocument, parameterOf } from '@exx/config';
import type { ConnectionTest } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { messageOf } from '../../platform/errors/refusal.ts';
import { isLoopback } from '../../platform/loopback.ts';

const CONNECT_TIMEOUT_MS = 5000;

/** Opens a TCP connection to the server's back end and sends nothing. Returns null if the kind has no back end. */
export async function testBackEnd(
  { kind }: InstanceState,
  { values }: ConfigDocument,
  { loopbackOnly, remote }: { loopbackOnly: boolean; remote: boolean },
): Promise<ConnectionTest | null> {
  if (!kind.backEnd) return null;
  const result = (outcome: ConnectionTest['outcome'], message: string) => ({
    target: 'back-end' as const,
    outcome,
    message,
  });
  const read = (key: string) => String(values[key] ?? '').trim() || (parameterOf(kind, key)?.default ?? '');
  const [host, port] = [read(kind.backEnd.hostKey), Number(read(kind.backEnd.portKey))];
  if (!/^[\w.:-]{1,253}$/.test(host) || !Number.isInteger(port) || port < 1 || port > 65535) {
    return result('skipped', 'The file names no usable host and port.');
  }
  if (loopbackOnly && !isLoopback(host)) {
    return result('skipped', `${host}:${port} was not contacted: this console only tries loopback addresses.`);
  }
  if (remote && isLoopback(host)) {
    return result(
      'skipped',
      `${host}:${port} was not contacted: it is on the agent's host, and the console would reach its own.`,
    );
  }
  const socket = connect({ host, port });
  const signal = AbortSignal.timeout(CONNECT_TIMEOUT_MS);
  try {
    await once(socket, 'connect', { signal });
    return result('passed', `${host}:${port} accepts connections from the console's host.`);
  } catch (error) {
    const cause = signal.aborted
      ? `no answer in ${CONNECT_TIMEOUT_MS / 1000} s`
      : ((error as NodeJS.ErrnoException).code ?? messageOf(error));
    return result(
      'failed',
      `${host}:${port} cannot be reached from the console's host (${cause}). Check the host, the port and any firewall.`,
    );
  } finally {
    socket.destroy();
  }
}
