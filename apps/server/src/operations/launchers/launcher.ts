import type { Installations } from '../../estate/installations/installations.ts';
import type { LauncherReport } from '../../estate/instances/instance-state.ts';
import type { Run } from '../../estate/instances/run.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import type { StopTargets } from '../../estate/ownership/ownership.ts';
import type { Surveys } from '../../estate/ownership/surveys.ts';
import type { Timeouts } from '../../platform/timeouts.ts';

interface LauncherServices {
  installations: Installations;
  surveys: Surveys;
  timeouts: Timeouts;
}

export type LauncherParts = Pick<LauncherServices, 'installations' | 'surveys' | 'timeouts'>;

export interface LaunchOptions {
  traceLevel?: number;
}

/** Starts, stops and finds the process of one managed instance. Whether it may is for `Ownership` to say. */
export interface Launcher {
  /** It can stop an instance whose process is not known. */
  readonly stopsByCommand: boolean;
  /** These two throw what would keep the action from working, and change nothing. */
  checkStart(): Promise<void>;
  checkStop(): Promise<void>;
  /** Resolves to the process if the launcher made one. Otherwise it has yet to be found. */
  start(options: LaunchOptions, progress: Progress): Promise<Run['process']>;
  /** Resolves once the targets have ended. */
  stop(targets: StopTargets, progress: Progress): Promise<void>;
  /** Null if it has no means to tell. */
  find(): Promise<LauncherReport | null>;
}
