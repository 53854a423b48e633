import { type ConfigEntry, formatOf, kpiMargins, kpiValues, type Parameter, parameterOf } from '@exx/config';
import { type ParsedText, spansInRange } from './parsed-text.ts';

const kpiKeys = Object.keys(kpiValues(kpiMargins({})));

/** The parameters that may stand at an offset: in an attribute file, those of its section. */
export const parametersAtOffset = ({ kind, syntax }: ParsedText, at: number): Parameter[] =>
  (syntax && formatOf(kind)?.parametersAt?.(syntax, at).parameters) ?? kind.parameters;

function parameterOfEntry({ kind, syntax }: ParsedText, entry: ConfigEntry): Parameter | undefined {
  const parametersAt = formatOf(kind)?.parametersAt;
  if (!syntax || !parametersAt) return parameterOf(kind, entry.key);
  return parametersAt({ ...syntax, entries: [entry], definitions: [] }, entry.start).current;
}

export const isKnown = (parsed: ParsedText, entry: ConfigEntry): boolean =>
  parameterOfEntry(parsed, entry) !== undefined ||
  kpiKeys.includes(entry.key) ||
  (parsed.kind.keyPrefixes ?? []).some((prefix) => entry.key.startsWith(prefix));

/** The known setting or section heading at an offset. */
export function settingAt(parsed: ParsedText, at: number) {
  const point = { start: at, end: at };
  const [entry] = spansInRange(parsed.syntax?.entries, point);
  const [section] = spansInRange(parsed.syntax?.sections, point);
  if (section && parsed.syntax) {
    const parameter = formatOf(parsed.kind)?.parametersAt?.(parsed.syntax, at).current;
    return parameter && { ...section, valueStart: section.end - section.name.length, parameter };
  }
  const parameter = entry && parameterOfEntry(parsed, entry);
  return parameter && { ...entry, parameter };
}

/** The values to suggest for a parameter. Booleans are spelt in the same way as the parameter's default. */
export function allowedValues({ type, choices = [], default: usual = '' }: Parameter): string[] {
  if (type !== 'boolean') return choices;
  const spellings = [
    ['YES', 'NO'],
    ['yes', 'no'],
    ['true', 'false'],
    ['Y', 'N'],
  ];
  return [...new Set([...(spellings.find((pair) => pair.includes(usual)) ?? ['YES', 'NO']), ...choices])];
}

const TYPES: Partial<Record<Parameter['type'], string>> = {
  integer: 'whole number',
  boolean: 'yes or no',
  choice: '',
  duration: 'time, such as 30S, 5M or 1H',
  host: 'host name or IP address',
  'broker-id': 'broker ID, such as host:1971',
  address: 'CLASS/SERVER/SERVICE',
  'worker-model': '(FIXED,number) or (SCALE,minimum,maximum)',
};

function describeRule({ type, range, maxLength, choices = [] }: Parameter): string {
  const bounds = range ? ` from ${range.min} to ${range.max}` : '';
  const length = maxLength && type !== 'choice' ? ` of at most ${maxLength} characters` : '';
  return [(TYPES[type] ?? type) + bounds + length, choices.join(', ')].filter(Boolean).join(', or ');
}

/** Lists a parameter's type, default, inheritance and aliases as pairs of label and text. */
export function parameterFacts(parameter: Parameter & { inherits?: string }): [string, string][] {
  const facts: [string, string | undefined][] = [
    ['Value', describeRule(parameter)],
    ['Default', parameter.default ?? (parameter.required ? 'none; it must be set' : undefined)],
    ['Inherits', parameter.inherits && `${parameter.inherits} of the BROKER section`],
    ['Also written', [parameter.shortest ?? [], parameter.aliases ?? []].flat().join(', ')],
  ];
  return facts.flatMap(([label, text]) => (text ? [[label, text]] : []));
}
