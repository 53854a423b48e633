/**
 * The form of some data, written for people to read.
 * - A string is a type such as `integer`, a value such as `'ONLINE'`, or a named shape such as `@Instance`.
 * - An object holds fields. `name?` is optional, `[]` stands for a list's items and `*` for a map's values.
 * - Alternatives are joined by ` | `, or listed in an array if one of them is an object.
 */
export type Shape = string | Fields | Shape[];
export interface Fields {
  [field: string]: Shape;
}

export interface JsonSchema {
  $ref?: string;
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
  allOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: JsonSchema | boolean;
  propertyNames?: JsonSchema;
  items?: JsonSchema | boolean;
  prefixItems?: JsonSchema[];
}

export const mapValues = <From, To>(record: Record<string, From>, change: (value: From, key: string) => To) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));

const oneOf = (shapes: Shape[]): Shape =>
  shapes.every((shape) => typeof shape === 'string') ? shapes.join(' | ') : shapes;

const literal = (value: unknown) => (value === null ? 'null' : `'${value}'`);

function fieldsOf({ properties = {}, required = [], additionalProperties: rest, propertyNames }: JsonSchema): Fields {
  const fields = Object.entries(properties);
  const mapKeys = propertyNames?.enum?.map(String);
  if (typeof rest === 'object') fields.push(...(mapKeys ?? ['*']).map((key): [string, JsonSchema] => [key, rest]));
  const isOptional = (name: string) => name !== '*' && !required.includes(name);
  return Object.fromEntries(fields.map(([name, schema]) => [isOptional(name) ? `${name}?` : name, shapeOf(schema)]));
}

export function shapeOf(schema: JsonSchema | boolean = {}): Shape {
  if (typeof schema === 'boolean') return 'unknown';
  // Beside a type, allOf only holds further patterns.
  if (schema.allOf && !schema.type) throw new Error('The record of the public surface cannot express intersections.');
  if (schema.$ref) return `@${schema.$ref.split('/').at(-1)}`;
  if ('const' in schema) return literal(schema.const);
  if (schema.enum) return oneOf(schema.enum.map(literal));
  const alternatives = schema.anyOf ?? schema.oneOf;
  if (alternatives) return oneOf(alternatives.map((each) => shapeOf(each)));
  if (Array.isArray(schema.type)) return oneOf(schema.type.map((type) => shapeOf({ ...schema, type })));
  if (schema.type === 'object') return fieldsOf(schema);
  if (schema.prefixItems) return Object.fromEntries(schema.prefixItems.map((item, at) => [`[${at}]`, shapeOf(item)]));
  if (schema.type === 'array') return { '[]': shapeOf(schema.items) };
  return schema.type ?? 'unknown';
}
