import { attributeOf, brokerAttributes } from '../broker-attributes/catalogue.ts';
import type { ConfigDocument } from '../document/document.ts';
import { isSecretKey, mask } from '../document/secret-names.ts';
import { definedServices, effectiveAttributes, type ServiceDefinition } from './service-definitions.ts';

/** Where a value comes from: the service itself, its section's defaults, the BROKER section, or the broker program. */
export type AttributeSource = 'own' | 'section' | 'broker' | 'built-in';

export interface ServiceValue {
  value: string;
  source: AttributeSource;
  /** A built-in default has no line. */
  line?: number;
  /** The attribute that supplies the value, such as SERVER-DEFAULT. */
  from?: string;
}

export interface ServiceRow extends Omit<ServiceDefinition, 'attributes'> {
  /** The attributes that have a value or a default, by canonical name and with secrets masked. */
  attributes: Record<string, ServiceValue>;
}

function fallbacksOf({ entries }: ConfigDocument): Record<string, ServiceValue> {
  const inForce = new Map(entries.map((entry) => [entry.key, entry]));
  const fallbacks: Record<string, ServiceValue> = {};
  for (const { key, inherits, default: own } of brokerAttributes.SERVICE ?? []) {
    const entry = inherits ? inForce.get(`BROKER.${inherits}`) : undefined;
    const builtIn = own ?? (inherits && attributeOf('BROKER', inherits)?.default);
    if (entry) fallbacks[key] = { value: entry.value, source: 'broker', line: entry.line, from: inherits };
    else if (builtIn) fallbacks[key] = { value: builtIn, source: 'built-in' };
  }
  return fallbacks;
}

function rowOf(service: ServiceDefinition, fallbacks: Record<string, ServiceValue>): ServiceRow {
  const written = Object.entries(service.attributes).map(([name, { value, line, source }]): [string, ServiceValue] => [
    name,
    { value: isSecretKey(name) ? mask : value, line, source: source === 'service' ? 'own' : 'section' },
  ]);
  const set = Object.fromEntries(written);
  // SERVER-DEFAULT may also stand among a service's attributes, where it comes before the broker's.
  const nearer = set['SERVER-DEFAULT'];
  const serverLimit = nearer && { 'SERVER-LIMIT': { ...nearer, from: 'SERVER-DEFAULT' } };
  return { ...service, attributes: { ...fallbacks, ...serverLimit, ...set } };
}

/** Lists every service definition with its effective attributes, in the file's order. */
export function serviceTable(document: ConfigDocument): ServiceRow[] {
  const fallbacks = fallbacksOf(document);
  return definedServices(document).map((service) => rowOf(service, fallbacks));
}

/** Finds the row that applies to an address, which may be that of a wildcard. */
export function serviceRow(document: ConfigDocument, address: string): ServiceRow | null {
  const service = effectiveAttributes(document, address);
  return service && rowOf(service, fallbacksOf(document));
}
