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
  /** Strongest first: `-x` comes before the value, `x=` is joined to it, and `$X` is an environment variable. */
  fileOptions: string[];
  /** Without any of those, it reads the first of these that its working folder has. */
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

/** Facts alone: which process belongs to which instance is for the caller to decide. No command line leaves the host. */
export interface ProcessSurvey {
  /** The user who runs start scripts here. */
  userId: number;
  /** The real path of each of the query's files. */
  files: string[];
  processes: LivingProcess[];
  programs: RunningProgram[];
}

export interface LivingProcess extends ProcessRef {
  parent: number;
  group: number;
  ageMs: number;
  /** Its id inside its container. */
  innerPid?: number;
}

/** A process that fits a signature, that was asked for, or whose arguments name one of the files as a program's would. */
export interface RunningProgram {
  pid: number;
  name: string;
  /** The signatures that it fits. */
  signatures: string[];
  /** The real path of its config file. Null if that cannot be told, as for another user's relative path. */
  file: string | null;
  /** False for a default file. */
  namesFile: boolean;
  /** Given on its command line. */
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

/** Shared by all processes of one start. Empty for a process that the console did not start. */
export const launchMarkOf = ({ startTime }: ProcessRef) => startTime.split(':')[2] ?? '';

export const isSameProcess = (a: ProcessRef, b: ProcessRef) =>
  a.pid === b.pid && a.startTime.split(':', 2).join() === b.startTime.split(':', 2).join();
