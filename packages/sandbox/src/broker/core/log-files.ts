import { appendFileSync, statSync, writeFileSync } from 'node:fs';
import type { CisRecord } from '@exx/cis';
import type { Broker } from './state.ts';

const TRACE_BUFFER_LINES = 100;
export const ACCOUNTING_BYTES = 16 * 2 ** 20;

/** A command log or accounting file, which starts over at its limit. Without a path only its size is kept. */
export class SizeLimitedLog {
  size = 0;

  constructor(
    readonly path: string | undefined,
    readonly limit: number,
  ) {}

  /** Makes writes append to the file of an earlier run. */
  resume(): this {
    if (this.path) this.size = statSync(this.path, { throwIfNoEntry: false })?.size ?? 0;
    return this;
  }

  fits = (line: string) => this.size + line.length < this.limit;

  write(line: string): void {
    if (!this.fits(line)) this.size = 0;
    if (this.path) (this.size ? appendFileSync : writeFileSync)(this.path, `${line}\n`, 'latin1');
    this.size += line.length + 1;
  }
}

export interface LogFilter {
  /** User, class, server and service. An empty one or `*` matches everything. */
  names: string[];
  setter: string;
  enabled: boolean;
}

export function switchCommandLog({ commandLog }: Broker, cause: 'size' | 'command'): void {
  [commandLog.open, commandLog.closed] = [commandLog.closed, commandLog.open];
  commandLog.open.size = 0;
  commandLog.switches[cause]++;
}

export function flushTrace(broker: Broker, cause: string): void {
  const lines = broker.traceBuffer.splice(0);
  broker.log(`ETBM0111 Trace buffer of ${lines.length} lines written (${cause})`);
  for (const line of lines) broker.log(line);
}

/** Records a finished call in the trace and the command log. */
export function logCall(broker: Broker, name: string | undefined, control: CisRecord, code: string): void {
  const { commandLog, traceBuffer, trapError } = broker;
  const describe = () => `${name} user=${control['USER-ID']} code=${code}`;
  if (broker.traceLevel) {
    const line = `ETBD0200 TRACE ${describe()}`;
    broker.log(line);
    if (broker.attributes.traceWraps && traceBuffer.push(line) > TRACE_BUFFER_LINES) traceBuffer.shift();
  }
  if (trapError && trapError === Number(code.slice(4))) flushTrace(broker, `error ${code} trapped`);

  if (!commandLog.enabled || !commandLog.filters.size) return;
  const actual = [control['USER-ID'], control['SERVER-CLASS'], control['SERVER-NAME'], control.SERVICE];
  const catches = ({ enabled, names }: LogFilter) =>
    enabled && names.every((wanted, at) => ['', '*', actual[at]].includes(wanted));
  if (![...commandLog.filters.values()].some(catches)) return;
  const line = `${new Date().toISOString()} ${describe()} service=${actual.slice(1).join('/')}`;
  if (!commandLog.open.fits(line)) switchCommandLog(broker, 'size');
  commandLog.open.write(line);
}
