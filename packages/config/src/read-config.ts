import { type Encoding, isEbcdic } from '@exx/text';
import { ConfigError } from './config-error.ts';
import type { ConfigDocument, ConfigFormat, ConfigValues, Syntax } from './document.ts';
import { parseAttributes, sectionOfOwner, splitAttributeKey } from './formats/attributes.ts';
import { isRepeatableCfgKey, parseCfg } from './formats/cfg.ts';
import { parseMacro } from './formats/macro.ts';
import { parseProperties } from './formats/properties.ts';
import { isRepeatableAttribute } from './kinds/broker-attributes.ts';
import { attributesOf } from './services.ts';
import { decodeFile } from './text/decode-file.ts';
import { readLayout } from './text/layout.ts';

export const parsers = { properties: parseProperties, cfg: parseCfg, attributes: parseAttributes, macro: parseMacro };

/** Section defaults are copied to each service, so a small file could ask for very many values. */
const maxServiceValues = 1_000_000;

export function isRepeatable(format: ConfigFormat, key: string): boolean {
  if (format !== 'attributes') return format === 'cfg' && isRepeatableCfgKey(key);
  const { owner, name } = splitAttributeKey(key);
  return isRepeatableAttribute(sectionOfOwner(owner), name);
}

function valuesOf(format: ConfigFormat, syntax: Syntax): ConfigValues {
  // Filled directly, since a detour through a Map doubles the time for a large file. A key may be __proto__.
  const values: ConfigValues = Object.create(null);
  const own =
    format === 'attributes'
      ? syntax.sections.flatMap(({ name, entries }) => (name === 'SERVICE' || name === 'TOPIC' ? [] : entries))
      : syntax.entries;
  for (const { key, value } of own) {
    const earlier = values[key];
    if (Array.isArray(earlier)) earlier.push(value);
    else if (earlier !== undefined && isRepeatable(format, key)) values[key] = [earlier, value];
    else values[key] = format === 'cfg' && isRepeatable(format, key) ? [value] : value;
  }
  if (syntax.definitions.reduce((sum, { section }) => sum + section.entries.length, 0) > maxServiceValues) {
    throw new ConfigError('too-large', 'The services of this file inherit more than a million attribute values.');
  }
  const defined = new Set<string>();
  for (const definition of syntax.definitions) {
    if (defined.has(definition.address)) continue;
    defined.add(definition.address);
    for (const [name, { value }] of Object.entries(attributesOf(definition))) {
      values[`${definition.address}.${name}`] = value;
    }
  }
  return Object.setPrototypeOf(values, Object.prototype);
}

type ReadOptions = { format: ConfigFormat; encoding?: Encoding };

/** Decodes a file without parsing it. */
export function readText(bytes: Uint8Array, options: ReadOptions) {
  const { raw, encoding, otherEncodings } = decodeFile(bytes, options.encoding);
  const layout = readLayout(raw, { ebcdic: isEbcdic(encoding), blanksCount: options.format === 'properties' });
  return { encoding, otherEncodings, layout, text: layout.lines.map((line) => line.text).join('\n') };
}

export function readConfig(bytes: Uint8Array, options: ReadOptions): ConfigDocument {
  const { format } = options;
  const file = readText(bytes, options);
  const syntax = parsers[format](file.text);
  const encodingChosen = options.encoding !== undefined;
  return { format, encodingChosen, ...file, ...syntax, values: valuesOf(format, syntax) };
}
