import type { OwnershipReport } from '@exx/contract';
import { launchMarkOf, type ProcessRef, type Supervisor } from '@exx/host';
import type { LoadedConfig } from './loaded-config.ts';

/** `guess` comes only from an old agent, or from the first release's records. */
export type ProcessProof = NonNullable<OwnershipReport['process']>['proof'];

/** What keeps a start script from standing in for the way in which a process was started. */
export interface ForeignStart {
  /** Set if it is not the user who runs start scripts. */
  userId?: number;
  supervisor?: Supervisor;
}

export interface Run {
  /** Stays the same when a start script hands over to its server. */
  key: string;
  /** Null if only its launcher's status command says that it runs. */
  process: ProcessRef | null;
  proof: ProcessProof;
  /** Null for a process that was found running. */
  startedAt: string | null;
  config: LoadedConfig;
  /** Servers that its service had before it started, which therefore are not its own. */
  earlierServers: string[];
  /** Given on the command line, where it overrides the file's. */
  traceLevel?: number;
  /** The programs that were last seen to read its file. */
  programPids?: number[];
  foreignStart?: ForeignStart;
  /** Something else started it after the console had stopped it. */
  cameBack?: { stoppedAt: string; at: string };
}

/** What is remembered of the last run after its end. */
export interface FormerRun {
  /** The servers that its service had while it lived. Those that remain are dead, or another replica's. */
  servers: string[];
  /** When those were read, in Unix milliseconds. */
  seenAt: number;
  pids: number[];
  endedAt: number;
  /** The console stopped it, and has not started it since. */
  stopped?: boolean;
  foreignStart?: ForeignStart;
}

export const processKey = ({ pid, startTime }: ProcessRef) => `${pid} ${startTime}`;

/** The first release stored no proof, and took processes over on a guess. */
export function withProof<Stored extends Pick<Run, 'process' | 'startedAt'> & Partial<Pick<Run, 'key' | 'proof'>>>(
  run: Stored,
) {
  const { process, startedAt } = run;
  const proof: ProcessProof = run.proof ?? (startedAt && process && launchMarkOf(process) ? 'launched' : 'guess');
  return { ...run, proof, key: run.key ?? startedAt ?? (process ? processKey(process) : '') };
}
