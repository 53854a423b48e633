export type BrokerTransport = 'TCP' | 'SSL' | 'NET';

export interface BrokerId {
  transport: BrokerTransport;
  /** For NET, the node name, such as ETB021. An IPv6 address comes without brackets. */
  host: string;
  /** The transport's default where none is written; null for NET. */
  port: number | null;
  /** What follows the "?", with names in lower case; for NET, `svc`. May hold passwords. */
  parameters: Record<string, string>;
}

export const defaultPorts = { TCP: 1971, SSL: 1958, NET: null };

const pattern =
  /^(?:(?<scheme>tcpip|tcp|ssl):\/\/)?(?<host>\[[\da-f:.]+\]|[\w.-]+)(?::(?<port>\d{1,5}|SVC\d{1,3})?(?::(?<suffix>TCP|SSL|NET))?)?(?:\?(?<query>.*))?$/is;

/** The parts as they are written. */
export function splitBrokerId(text: string) {
  const { scheme, host, port, suffix, query } = pattern.exec(text.trim())?.groups ?? {};
  return host === undefined ? null : { scheme, host, port, suffix, query };
}

export function parseParameters(query: string): Record<string, string> {
  const pairs = query
    .split('&')
    .filter(Boolean)
    .map((pair) => pair.split('='));
  return Object.fromEntries(pairs.map(([name = '', ...value]) => [name.trim().toLowerCase(), value.join('=')]));
}

export function parseBrokerId(text: string): BrokerId | null {
  const parts = splitBrokerId(text);
  if (!parts || (parts.scheme && parts.suffix)) return null;
  const named = (parts.suffix ?? parts.scheme ?? '').toUpperCase();
  const svc = /^SVC(\d+)$/i.exec(parts.port ?? '')?.[1];
  const transport = named === 'SSL' || named === 'NET' ? named : svc && !named ? 'NET' : 'TCP';
  const host = parts.host.replace(/^\[|\]$/g, '');
  const parameters = parseParameters(parts.query ?? '');
  if (transport === 'NET') {
    return parts.port && !svc
      ? null
      : { transport, host, port: null, parameters: svc ? { ...parameters, svc } : parameters };
  }
  const port = parts.port ? Number(parts.port) : defaultPorts[transport];
  return port >= 1 && port <= 65535 ? { transport, host, port, parameters } : null;
}

export const usesSsl = (brokerId: string): boolean => parseBrokerId(brokerId)?.transport === 'SSL';

function hostOf({ host, transport }: BrokerId): string {
  const name = host.toLowerCase().replace(/\.$/, '');
  if (transport === 'NET') return name.replace(/^etb0*/, '');
  return name === '127.0.0.1' || name === '::1' ? 'localhost' : name;
}

/** Whether two broker IDs name the same end point. No name is looked up. */
export function sameBroker(a: string, b: string): boolean {
  const [first, second] = [parseBrokerId(a), parseBrokerId(b)];
  if (!first || !second) return false;
  const svcs = [first.parameters.svc, second.parameters.svc].map(Number);
  const sameSvc = svcs.some(Number.isNaN) || svcs[0] === svcs[1];
  return hostOf(first) === hostOf(second) && first.port === second.port && sameSvc;
}
