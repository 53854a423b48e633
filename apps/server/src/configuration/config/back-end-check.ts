import { once } from 'node:events';
import { connect } from 'node:net';
import { type ConfigDocument, parameterOf } from '@exx/config';
import type { ConnectionTest } from '@exx/contract';
import { messageOf } from '../../platform/errors/refusal.ts';
import type { Entry } from '../../estate/instances/entry.ts';

const CONNECT_MS = 5000;

export const isLoopback = (host: string) => /^(localhost|127(\.\d{1,3}){3}|::1)$/i.test(host);

/** Opens a TCP connection and sends nothing. Null for a kind without a back end. */
export async function testBackEnd(
  { kind }: Entry,
  { values }: ConfigDocument,
  { sandbox, remote }: { sandbox: boolean; remote: boolean },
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
  if (sandbox && !isLoopback(host)) {
    return result('skipped', `${host}:${port} was not contacted: a sandbox instance only tries loopback addresses.`);
  }
  if (remote && isLoopback(host)) {
    return result(
      'skipped',
      `${host}:${port} was not contacted: it is on the agent's host, and the console would reach its own.`,
    );
  }
  const socket = connect({ host, port });
  const signal = AbortSignal.timeout(CONNECT_MS);
  try {
    await once(socket, 'connect', { signal });
    return result('passed', `${host}:${port} accepts connections from the console's host.`);
  } catch (error) {
    const cause = signal.aborted
      ? `no answer in ${CONNECT_MS / 1000} s`
      : ((error as NodeJS.ErrnoException).code ?? messageOf(error));
    return result(
      'failed',
      `${host}:${port} cannot be reached from the console's host (${cause}). Check the host, the port and any firewall.`,
    );
  } finally {
    socket.destroy();
  }
}
