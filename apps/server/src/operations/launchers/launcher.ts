import type { LauncherReport } from '../../estate/instances/entry.ts';
import type { Run } from '../../estate/instances/run.ts';
import type { Progress } from '../../estate/jobs/jobs.ts';
import type { StopTargets } from '../../estate/ownership/ownership.ts';
import type { Estate } from '../../app/services.ts';

export type LauncherParts = Pick<Estate, 'installations' | 'surveys' | 'timeouts'>;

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
