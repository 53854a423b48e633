import {
  type ConfigDocument,
  ConfigError,
  editConfig,
  groupChanges,
  isFieldVisible,
  mask,
  maskedValues,
  readConfig,
  readGroup,
  replaceText,
  type ServerKind,
} from '@exx/config';
import { readInSameEncoding } from '../config/encoding.ts';
import { isOn, PORTS, type Setting } from './command-central.ts';
import { type PlanNotes, TemplateError } from './notes.ts';
import type { TemplateTarget } from './targets.ts';

export interface Draft {
  bytes: Uint8Array;
  document: ConfigDocument;
}

export const draftWithBytes = ({ document }: Draft, bytes: Uint8Array): Draft => ({
  bytes,
  document: readInSameEncoding(document, bytes),
});

/**
 * Returns one value for each field. Configuration settings override create parameters, and create parameters are
 * ignored if the template embeds a file.
 */
export function mergedSettings({ parameters, settings, file }: TemplateTarget): Setting[] {
  const all = [...(file ? [] : (parameters ?? [])), ...settings];
  return [...new Map(all.map((setting) => [`${setting.type}.${setting.field}`, setting])).values()];
}

/**
 * Replaces the draft with an embedded file. A masked value keeps the stored secret, in its plain or encrypted form. If
 * no secret is stored, the setting is left out.
 */
function withFile(draft: Draft, { text, line }: NonNullable<TemplateTarget['file']>, notes: PlanNotes): Draft {
  const embedded = readConfig(Buffer.from(text), { format: draft.document.format, encoding: 'utf-8' });
  const stored = maskedValues(draft.document);
  const isStored = (key: string) => String(stored[key]).includes(mask);
  const changes: Record<string, string | null> = {};
  for (const entry of embedded.entries.filter(({ key, value }) => value.includes(mask) && !isStored(key))) {
    const { key, value } = entry;
    const counterpartKey = key.endsWith('.e') ? key.slice(0, -2) : `${key}.e`;
    changes[key] = value === mask ? null : value.replaceAll(mask, '');
    if (isStored(counterpartKey)) changes[counterpartKey] = mask;
    else notes.warn(line + entry.line - 1, `The secret in ${key} is masked and none is stored. Set it afterwards.`);
  }
  const wanted =
    Object.keys(changes).length > 0 ? readInSameEncoding(embedded, editConfig(embedded, changes)).text : text;
  return draftWithBytes(draft, replaceText(draft.document, wanted));
}

/** Switches single transports on or off, and keeps the order of the others. */
function withTransport(settings: Setting[], current: string): Setting[] {
  const switches = settings.filter(({ type, field }) => type === PORTS && (field === 'TCP' || field === 'SSL'));
  const [first] = switches;
  if (!first) return settings;
  const transports = new Set((settings.find(({ field }) => field === 'Transport')?.value ?? current).split('-'));
  for (const one of switches) transports[isOn(one) ? 'add' : 'delete'](one.field);
  const others = settings.filter((one) => !switches.includes(one) && one.field !== 'Transport');
  return [...others, { ...first, field: 'Transport', value: [...transports].filter(Boolean).join('-') }];
}

function withSettings(start: Draft, kind: ServerKind, all: Setting[], notes: PlanNotes): Draft {
  let draft = start;
  for (const { id, fields } of kind.groups) {
    const before = readGroup(kind, draft.document, id);
    const settings = withTransport(
      all.filter(({ type }) => type === id),
      before.Transport ?? '',
    );
    const [first] = settings;
    if (!first) continue;
    // Also pass the fields that others depend on, so that a field that does not apply is left out instead of refused.
    const controllingFields = fields.flatMap(({ shownWhen }) =>
      shownWhen ? [[shownWhen.field, before[shownWhen.field]]] : [],
    );
    const input = Object.fromEntries([...controllingFields, ...settings.map(({ field, value }) => [field, value])]);
    const { changes, errors } = groupChanges(kind, draft.document, id, input);
    for (const [name, message] of Object.entries(errors)) {
      const setting = settings.find(({ field }) => field === name);
      notes.error((setting ?? first).line, `${setting?.key ?? name}: ${message}`);
    }
    if (Object.keys(errors).length > 0) continue;
    if (Object.keys(changes).length > 0) draft = draftWithBytes(draft, editConfig(draft.document, changes));
    const after = readGroup(kind, draft.document, id);
    for (const { field: name, key, line, value } of settings) {
      const field = fields.find((one) => one.name === name);
      if (!value || !field?.shownWhen || isFieldVisible(field, after)) continue;
      notes.skip(
        line,
        `${key}: It does not apply while ${field.shownWhen.field} is ${after[field.shownWhen.field] || 'unset'}.`,
      );
    }
  }
  return draft;
}

export function desiredFile(start: Draft, target: TemplateTarget, notes: PlanNotes): Draft {
  const { kind, file } = target;
  try {
    return withSettings(file ? withFile(start, file, notes) : start, kind, mergedSettings(target), notes);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const line = file ? file.line + (error.line ?? 1) - 1 : target.line;
    throw new TemplateError(line, error.message.replace(/^Line \d+: /, ''));
  }
}
