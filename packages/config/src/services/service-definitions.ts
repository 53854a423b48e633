import type { ConfigDocument, Definition, Syntax } from '../document/document.ts';
import { attributesOf, type EffectiveAttribute } from '../formats/attributes-parser.ts';

export interface ServiceDefinition {
  /** The address as written, which may contain wildcards. */
  address: string;
  class: string;
  server: string;
  service: string;
  wildcard: boolean;
  line: number;
  /** The attributes that the file sets, by canonical name. */
  attributes: Record<string, EffectiveAttribute>;
}

function describe(definition: Definition): ServiceDefinition {
  const { address, line } = definition;
  const parts = address.split('/');
  const [serverClass = '', server = '', service = ''] = parts;
  const attributes = attributesOf(definition);
  return { address, class: serverClass, server, service, wildcard: parts.includes('*'), line, attributes };
}

const serviceDefinitions = (syntax: Syntax) => syntax.definitions.filter(({ section }) => section.name === 'SERVICE');

export function definedServices(document: ConfigDocument): ServiceDefinition[] {
  return serviceDefinitions(document).map(describe);
}

/** Finds the definition that applies to an address: the exact one, or else the first wildcard that matches. */
export function effectiveAttributes(document: ConfigDocument, address: string): ServiceDefinition | null {
  const wanted = address.split('/');
  const definitions = serviceDefinitions(document);
  const found =
    definitions.find((definition) => definition.address === address) ??
    definitions.find((definition) =>
      definition.address.split('/').every((part, at) => part === '*' || part === wanted[at]),
    );
  return found ? describe(found) : null;
}
