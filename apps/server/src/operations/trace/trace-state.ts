import { hasTraceOption } from '@exx/config';
import type { TraceState } from '@exx/contract';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import type { TraceRow } from './trace-store.ts';

/** A trace ends with the process that it was set on. Only a temporary trace puts a level on the command line. */
export function activeTraceOf({ run }: InstanceState, row: TraceRow | undefined): TraceRow | undefined {
  if (!row || !run) return undefined;
  if (row.command !== null) return row.run === run.key ? row : undefined;
  return run.traceLevel === undefined ? undefined : { ...row, level: run.traceLevel };
}

/**
 * Returns the command that changes the trace level, or null if that takes a restart. An active trace keeps the method
 * that set it, even if the setup has changed since.
 */
export function traceCommandOf({ row }: InstanceState, trace: TraceRow | undefined): string | null {
  return trace ? trace.command && (row.traceCommand ?? trace.command) : row.traceCommand;
}

function obstacleOf(instance: InstanceState, command: string | null): string | null {
  const { name } = instance.row;
  if (!instance.managed) return `${name} is observed: change its trace level on its own host.`;
  if (!instance.run) return `${name} is not running. Start it, or set a lasting trace level under Configuration.`;
  if (command) return null;
  const remedy = 'Give it one under Administration, or set the trace level under Configuration and restart it.';
  if (instance.controlMode === 'broker') return 'Set TRACE-LEVEL under Configuration and restart the broker.';
  if (!hasTraceOption(instance.kind)) {
    return `The ${instance.kind.label} takes no trace level on its command line, and ${name} has no trace command. ${remedy}`;
  }
  if (instance.launcher.type !== 'script') {
    return `${name} has no trace command, and its launcher cannot pass a trace level on. ${remedy}`;
  }
  return instance.startable
    ? null
    : `${name} has neither a trace command nor a start script. Give it one under Administration.`;
}

export function traceState(instance: InstanceState, trace: TraceRow | undefined): TraceState {
  const command = traceCommandOf(instance, trace);
  const obstacle = obstacleOf(instance, command);
  return {
    method: obstacle ? null : command ? 'command' : 'restart',
    obstacle,
    levels: instance.kind.traceLevels,
    configuredLevel: instance.settings?.traceLevel ?? null,
    temporary: trace
      ? {
          level: trace.level,
          user: trace.user,
          startedAt: trace.startedAt,
          revertAt: trace.revertAt,
          revertError: trace.revertError,
        }
      : null,
  };
}
