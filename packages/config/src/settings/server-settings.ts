import { type ConfigDocument, type ConfigValues, valueIn } from '../document/document.ts';
import type { ServerKeys, ServerSyntax } from '../formats/format.ts';
import { propertiesServer } from '../formats/properties.ts';
import { formatOf, type KindRef, kindOf, parameterOf } from '../kinds/kinds.ts';
import { olderWorkerKeys } from '../parameters/cfg-parameters.ts';
import { parseBoolean, parseDuration, parseWorkerModel, unmetRule, type Workers } from '../parameters/value-rules.ts';

export interface ServerSettings {
  brokerId: string;
  address: string;
  userId?: string;
  /** Absent if the file holds it only in encrypted form. */
  password?: string;
  workers: Workers;
  traceLevel: number;
  logFile?: string;
  adminPort?: number;
  restartCycles: number;
  workerIdleSeconds: number;
  logon: boolean;
}

/** A kind that is not an RPC server with a file has none of these keys, so any format's will do. */
export const serverSyntaxOf = (kind: KindRef): ServerSyntax => formatOf(kind)?.server ?? propertiesServer;

/** The key of each setting in the kind's format; empty where the format has none. */
export const settingKeys = (kind: KindRef): ServerKeys => serverSyntaxOf(kind).keys;

/** As written, or the default. */
export function writtenValue(kind: KindRef, values: ConfigValues, key: string): string {
  return valueIn(values, key)?.trim() || (parameterOf(kind, key)?.default ?? '');
}

/** The default also stands in for a value that the checks reject. */
function validValue(kind: KindRef, values: ConfigValues, key: string): string {
  const parameter = parameterOf(kind, key);
  const value = writtenValue(kind, values, key);
  return parameter && unmetRule(parameter, value) ? (parameter.default ?? '') : value;
}

export const addressKeys = (kind: KindRef): string[] => settingKeys(kind).address;

/** A .cfg file has `workermodel`, or the three older keys. */
export function usesWorkerModel(kind: KindRef, values: ConfigValues): boolean {
  const has = (key: string) => Boolean(valueIn(values, key) && parameterOf(kind, key));
  return Boolean(parameterOf(kind, 'workermodel')) && (has('workermodel') || !olderWorkerKeys.some(has));
}

/** The maximum as written, even where a fixed model ignores it. */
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

/** What the server will do, with defaults applied. A faulty broker ID or address comes back as written. */
export function settingsOf(kind: KindRef, { values }: ConfigDocument): ServerSettings {
  const keys = settingKeys(kind);
  const written = (key: string) => writtenValue(kind, values, key);
  const valid = (key: string) => validValue(kind, values, key);
  const workers = workersOf(kind, values);
  return {
    brokerId: written(keys.brokerId),
    address: addressKeys(kind).map(written).join('/'),
    userId: written(keys.userId) || undefined,
    password: valueIn(values, keys.password) || undefined,
    workers: workers.model === 'fixed' ? { ...workers, max: workers.min } : workers,
    traceLevel: traceLevelOf(kind, values),
    logFile: written(keys.logFile) || undefined,
    adminPort: Number(valid(keys.adminPort)) || undefined,
    restartCycles: Number(valid(keys.restartCycles)),
    workerIdleSeconds: parseDuration(valid(keys.idle)) ?? 0,
    logon: !keys.logon || parseBoolean(valid(keys.logon)) === true,
  };
}
