import type { Installations } from '../../estate/installations/installations.ts';
import type { LauncherReport } from '../../estate/instances/instance-state.ts';
import type { Run } from '../../estate/instances/run.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import type { StopTargets } from '../../estate/ownership/ownership.ts';
import type { Surveys } from '../../estate/ownership/surveys.ts';
import type { Timeouts } from '../../platform/timeouts.ts';

export interface LauncherServices {
  installations: Installations;
  surveys: Surveys;
  timeouts: Timeouts;
}

export interface LaunchOptions {
  traceLevel?: number;
}

/** Starts, stops and finds the process of one managed instance. `Ownership` decides whether that is allowed. */
export interface Launcher {
  /** True if the launcher has a stop command, and so can stop an instance whose process is not known. */
  readonly stopsByCommand: boolean;
  /** Throws if a start cannot work. Changes nothing. */
  checkStart(): Promise<void>;
  /** Throws if a stop cannot work. Changes nothing. */
  checkStop(): Promise<void>;
  /** Resolves to the process if the launcher spawned it, or to null if it has yet to be found. */
  start(options: LaunchOptions, progress: Progress): Promise<Run['process']>;
  /** Resolves once the targets have ended. */
  stop(targets: StopTargets, progress: Progress): Promise<void>;
  /** Reports whether the instance runs. Resolves to null if the launcher has no way to tell. */
  find(): Promise<LauncherReport | null>;
}
