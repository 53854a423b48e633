import type { ConfigDocument, ConfigEntry } from '../document/document.ts';
import { defaultPorts } from '../parameters/broker-id.ts';
import { parseInteger } from '../parameters/value-rules.ts';

export interface BrokerListener {
  transport: 'TCP' | 'SSL';
  /** The host is absent if the broker listens on every address. */
  host?: string;
  port: number;
  /** The line is absent if the file sets no port and the default is assumed. */
  line?: number;
}

export interface BrokerSettings {
  /** The value of BROKER-ID, or '' if the file has none. */
  name: string;
  /** The ID that reaches the broker from its own host. It is '' if unknown, as when the port is a variable. */
  brokerId: string;
  ports: number[];
  coldStart: boolean;
  traceLevel: number;
}

export const unquote = (value: string): string => /^"([^"]*)"$/.exec(value)?.[1] ?? value;

/** The entry in force in the BROKER section. */
export const brokerEntry = ({ entries }: ConfigDocument, name: string): ConfigEntry | undefined =>
  entries.findLast(({ key }) => key === `BROKER.${name}`);

export const brokerValue = (document: ConfigDocument, name: string): string =>
  unquote(brokerEntry(document, name)?.value ?? '');

export const hasStore = (document: ConfigDocument): boolean => !/^(NO)?$/i.test(brokerValue(document, 'PSTORE'));

export const transportsOf = (document: ConfigDocument): string[] =>
  (brokerValue(document, 'TRANSPORT') || 'TCP').toUpperCase().split('-');

/** Older files give the ports in the BROKER section. */
const olderPortKeys = { TCP: 'BROKER.TCPPORT', SSL: 'BROKER.SSLPORT' };

export function listenersOf(document: ConfigDocument): BrokerListener[] {
  const all = (key: string) => document.entries.filter((entry) => entry.key === key && entry.value !== '');
  const enabled = transportsOf(document);
  return (['TCP', 'SSL'] as const)
    .filter((transport) => enabled.includes(transport))
    .flatMap((transport): BrokerListener[] => {
      const hosts = all(`${transport}.HOST`).map(({ value }) => unquote(value));
      const hostAt = (index: number) => (/^(0\.0\.0\.0|::)$/.test(hosts[index] ?? '') ? undefined : hosts[index]);
      const own = all(`${transport}.PORT`);
      const ports = own.length > 0 ? own : all(olderPortKeys[transport]);
      if (ports.length === 0) return [{ transport, host: hostAt(0), port: defaultPorts[transport] }];
      return ports.flatMap(({ value, line }, index) => {
        const port = parseInteger(unquote(value)) ?? 0;
        return port >= 1 && port <= 65535 ? [{ transport, host: hostAt(index), port, line }] : [];
      });
    });
}

function brokerIdOf(listener: BrokerListener | undefined): string {
  if (!listener || listener.host?.includes('$')) return '';
  const { transport, host = 'localhost', port } = listener;
  return `${transport === 'SSL' ? 'ssl://' : ''}${host.includes(':') ? `[${host}]` : host}:${port}`;
}

export function brokerSettingsOf(document: ConfigDocument): BrokerSettings {
  const listeners = listenersOf(document);
  const level = parseInteger(brokerValue(document, 'TRACE-LEVEL')) ?? 0;
  return {
    name: brokerValue(document, 'BROKER-ID'),
    brokerId: brokerIdOf(listeners[0]),
    ports: [...new Set(listeners.map(({ port }) => port))],
    // A cold start erases the store, so any PSTORE=COLD counts, even if a duplicate entry might override it.
    coldStart: document.entries.some(({ key, value }) => key === 'BROKER.PSTORE' && /^cold$/i.test(unquote(value))),
    traceLevel: level >= 0 && level <= 4 ? level : 0,
  };
}
