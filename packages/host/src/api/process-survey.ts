/** The start time tells a process from a later one with the same id. */
export interface ProcessRef {
  pid: number;
  startTime: string;
}

/** How to recognise a program, and the config file that it reads. */
export interface ProgramSignature {
  id: string;
  name: string;
  mainClass?: string;
  /** The ways to name the config file, by precedence: `-x FILE`, `x=FILE`, or the environment variable `$X`. */
  fileOptions: string[];
  /** If no option names a file, the program reads the first of these that exists in its working folder. */
  defaultFiles: string[];
  /** Options that override the file's service address. */
  addressOptions?: string[];
}

export interface SurveyQuery {
  signatures: ProgramSignature[];
  /** The config files of interest. */
  files: string[];
  /** Further processes to describe as programs, whatever they are. */
  pids?: number[];
  /** Also find out which programs have a TCP connection, which costs more. */
  connections?: boolean;
}

/**
 * The processes of a host. The caller decides which belongs to which instance. Command lines are left out, because they
 * may hold secrets.
 */
export interface ProcessSurvey {
  /** The user who runs start scripts here. */
  userId: number;
  /** The real path of each of the query's files. */
  files: string[];
  processes: LiveProcess[];
  programs: RunningProgram[];
}

export interface LiveProcess extends ProcessRef {
  parent: number;
  group: number;
  ageMs: number;
  /** The process id inside its container, if it runs in one. */
  innerPid?: number;
}

/** A process that fits a signature, that was asked for, or whose arguments name one of the files as a program's would. */
export interface RunningProgram {
  pid: number;
  name: string;
  /** The ids of the signatures that the process matches. */
  signatures: string[];
  /** The real path of its config file. Null if that cannot be told, as for another user's relative path. */
  file: string | null;
  /** Whether the process was given its file explicitly, as opposed to reading a default one. */
  namesFile: boolean;
  /** The service address, if the command line gives one. */
  address: string | null;
  userId: number | null;
  supervisor: Supervisor | null;
  /** The host name inside its container. */
  innerHostName: string | null;
  /** Whether it or a descendant has an established TCP connection. Null if not asked, or hidden. */
  connected: boolean | null;
}

export interface Supervisor {
  type: 'systemd' | 'systemd-user' | 'docker' | 'podman' | 'supervisord' | 'runit' | 'etbsrv' | 'other';
  /** The supervising program. */
  program: string;
  /** The unit, container, program or service folder. Null if unknown, or if stopping it would end other servers too. */
  subject: string | null;
  /** The supervisor's own config file, where its control program needs that. */
  configFile?: string;
}

/** Returns the mark that all processes of one start share, or '' for a process that the console did not start. */
export const launchMarkOf = ({ startTime }: ProcessRef) => startTime.split(':')[2] ?? '';

export const isSameProcess = (a: ProcessRef, b: ProcessRef) =>
  a.pid === b.pid && a.startTime.split(':', 2).join() === b.startTime.split(':', 2).join();
