import {
  type ConfigDocument,
  checkConfig,
  entriesByKey,
  formatOf,
  isSecretKey,
  keyRunsCode,
  kpiWarnings,
  type Problem,
  parameterOf,
  settingsOf,
} from '@exx/config';
import type { ConfigProblem } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { adminPortClash } from './admin-port.ts';
import type { ConfigServices } from './services.ts';
import { type ConfigSource, marginsWith } from './source.ts';
import { crossInstanceProblems } from './surroundings.ts';

export const NEEDS_ADMINISTRATOR = 'needs-administrator';

/** The same for a fault that only moved to another line. */
const identity = ({ values }: ConfigDocument, { code, key, message }: Problem) =>
  JSON.stringify([code, key, key && !isSecretKey(key) ? values[key] : message.replace(/\d+/g, '')]);

/** The file's problems after a change. Only new errors block, so that a faulty file can be mended step by step. */
export function fileProblems(
  services: ConfigServices,
  instance: InstanceState,
  { file, document }: ConfigSource,
  after: ConfigDocument,
): ConfigProblem[] {
  if (file === null) return [];
  const check = (one: ConfigDocument) => [
    ...checkConfig(one, instance.kind),
    ...crossInstanceProblems(services, instance, one),
  ];
  const before = check(document);
  const known = new Map<string, number>();
  for (const problem of before.filter(({ severity }) => severity === 'error')) {
    const id = identity(document, problem);
    known.set(id, (known.get(id) ?? 0) + 1);
  }
  return (after === document ? before : check(after)).map((problem) => {
    if (problem.severity !== 'error') return { ...problem, blocking: false };
    const id = identity(after, problem);
    const left = known.get(id) ?? 0;
    known.set(id, left - 1);
    return { ...problem, blocking: left <= 0 };
  });
}

export function marginProblems(instance: InstanceState, source: ConfigSource, after: ConfigDocument): ConfigProblem[] {
  if (instance.controlMode === 'broker') return [];
  const settings = source.file === null ? instance.config?.settings : settingsOf(instance.kind, after);
  return (settings ? kpiWarnings(marginsWith(instance, source, after), settings.workers.max) : []).map(
    ({ message }) => ({
      line: null,
      severity: 'warning',
      code: 'kpi-out-of-reach',
      message,
      remedy: 'Margins are set under Monitoring KPIs.',
      blocking: false,
    }),
  );
}

/** An attribute does the same in whichever section or service it stands. */
function runsCode({ kind }: InstanceState, key: string): boolean {
  if (!formatOf(kind)?.describesBroker)
    return keyRunsCode(kind, key) || kind.parameters.some((one) => one.runsCode && one.aliases?.includes(key));
  const nameOf = (full: string) => full.slice(full.lastIndexOf('.') + 1);
  return kind.parameters.some(
    (one) => one.runsCode && [one.key, ...(one.aliases ?? [])].map(nameOf).includes(nameOf(key)),
  );
}

/** Logs, traces, mapping files and stores: pointed at a start script or a library, they would overwrite it. */
const WRITTEN_TO = /^(entirex\.server\.(logfile|serverlog)|tracedestination|svm|.+\.mapping\.folder|.+\.PATH)$/;

function reasonAgainst(instance: InstanceState, key: string): string | null {
  if (runsCode(instance, key)) return 'which code the server runs';
  return WRITTEN_TO.test(parameterOf(instance.kind, key)?.key ?? key) ? 'which files the server overwrites' : null;
}

/** The parts of a change that need an administrator. */
export function roleProblems(instance: InstanceState, before: ConfigDocument, after: ConfigDocument) {
  const [old, current] = [entriesByKey(before.entries), entriesByKey(after.entries)];
  return [...new Set([...old.keys(), ...current.keys()])].flatMap((key): ConfigProblem[] => {
    const [was, is] = [old.get(key) ?? [], current.get(key) ?? []];
    if (was.length === is.length && was.every(({ value }, at) => value === is[at]?.value)) return [];
    const reason = reasonAgainst(instance, key);
    if (!reason) return [];
    const message = `Only an administrator may change ${key}, because it decides ${reason}.`;
    const remedy = 'Undo this part of the change, or ask an administrator.';
    const line = is.at(-1)?.line ?? null;
    return [{ line, severity: 'error', code: NEEDS_ADMINISTRATOR, key, message, remedy, blocking: true }];
  });
}

/** Unlike the checks across files, this knows the port that a running server still holds. */
export async function portProblems(
  services: Pick<ConfigServices, 'inventory'>,
  instance: InstanceState,
  { file, document }: ConfigSource,
  after: ConfigDocument,
): Promise<ConfigProblem[]> {
  if (file === null || instance.controlMode === 'broker' || instance.kind.mainframe) return [];
  const port = settingsOf(instance.kind, after).adminPort;
  if (port === settingsOf(instance.kind, document).adminPort) return [];
  const message = await adminPortClash(services, instance.row.installation, port, instance);
  const remedy = 'Choose another port.';
  return message ? [{ line: null, severity: 'error', code: 'port-in-use', message, remedy, blocking: true }] : [];
}
