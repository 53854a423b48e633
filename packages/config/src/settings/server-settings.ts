import { type ConfigDocument, type ConfigValues, lastValue } from '../document/document.ts';
import type { ServerKeys, ServerSyntax } from '../formats/format.ts';
import { propertiesServer } from '../formats/properties.ts';
import { formatOf, type KindRef, kindOf, parameterOf } from '../kinds/kinds.ts';
import { olderWorkerKeys } from '../parameters/cfg-parameters.ts';
import {
  parseBoolean,
  parseDuration,
  parseWorkerModel,
  unmetRequirement,
  type Workers,
} from '../parameters/value-rules.ts';

export interface ServerSettings {
  brokerId: string;
  address: string;
  userId?: string;
  /** The password is absent if the file holds it only in encrypted form. */
  password?: string;
  workers: Workers;
  traceLevel: number;
  logFile?: string;
  adminPort?: number;
  restartCycles: number;
  workerIdleSeconds: number;
  logon: boolean;
}

/** Brokers and observed servers have no server syntax. They fall back on one whose keys their files do not have. */
export const serverSyntaxOf = (kind: KindRef): ServerSyntax => formatOf(kind)?.server ?? propertiesServer;

/** The key of each setting in the kind's format; empty where the format has none. */
export const settingKeys = (kind: KindRef): ServerKeys => serverSyntaxOf(kind).keys;

/** Returns a value as written, or the default if it is not set. */
export function writtenValue(kind: KindRef, values: ConfigValues, key: string): string {
  return lastValue(values, key)?.trim() || (parameterOf(kind, key)?.default ?? '');
}

/** Returns a value as written, or the default if it is not set or not valid. */
function validValue(kind: KindRef, values: ConfigValues, key: string): string {
  const parameter = parameterOf(kind, key);
  const value = writtenValue(kind, values, key);
  return parameter && unmetRequirement(parameter, value) ? (parameter.default ?? '') : value;
}

export const addressKeys = (kind: KindRef): string[] => settingKeys(kind).address;

/** Tells whether the workers are set by `workermodel`, and not by the three older keys of a .cfg file. */
export function usesWorkerModel(kind: KindRef, values: ConfigValues): boolean {
  const has = (key: string) => Boolean(lastValue(values, key) && parameterOf(kind, key));
  return Boolean(parameterOf(kind, 'workermodel')) && (has('workermodel') || !olderWorkerKeys.some(has));
}

/** Reads the worker settings. The maximum is returned as written, even if a fixed model ignores it. */
export function workersOf(kind: KindRef, values: ConfigValues): Workers {
  const read = (key: string) => validValue(kind, values, key);
  const parsed = usesWorkerModel(kind, values) && parseWorkerModel(read('workermodel'));
  if (parsed) return { model: parsed.model, min: parsed.min, max: parsed.max };
  const keys = settingKeys(kind);
  const fixed = serverSyntaxOf(kind).hasFixedWorkers(read);
  return { model: fixed ? 'fixed' : 'dynamic', min: Number(read(keys.min)), max: Number(read(keys.max)) };
}

export function traceLevelOf(kind: KindRef, values: ConfigValues): number {
  const value = validValue(kind, values, settingKeys(kind).trace).toLowerCase();
  return kindOf(kind).traceLevels.find(({ label }) => label.toLowerCase() === value)?.level ?? Number(value);
}

/**
 * Reads a server's effective settings, with defaults applied. An invalid broker ID or address is returned as written.
 */
export function settingsOf(kind: KindRef, { values }: ConfigDocument): ServerSettings {
  const keys = settingKeys(kind);
  const written = (key: string) => writtenValue(kind, values, key);
  const valid = (key: string) => validValue(kind, values, key);
  const workers = workersOf(kind, values);
  return {
    brokerId: written(keys.brokerId),
    address: addressKeys(kind).map(written).join('/'),
    userId: written(keys.userId) || undefined,
    password: lastValue(values, keys.password) || undefined,
    workers: workers.model === 'fixed' ? { ...workers, max: workers.min } : workers,
    traceLevel: traceLevelOf(kind, values),
    logFile: written(keys.logFile) || undefined,
    adminPort: Number(valid(keys.adminPort)) || undefined,
    restartCycles: Number(valid(keys.restartCycles)),
    workerIdleSeconds: parseDuration(valid(keys.idle)) ?? 0,
    logon: !keys.logon || parseBoolean(valid(keys.logon)) === true,
  };
}
