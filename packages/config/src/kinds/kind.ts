import type { ConfigFormat } from '../document.ts';

export const kindIds = [
  'RpcServerImsConnect',
  'RpcServerJava',
  'RpcServerCicsEci',
  'RpcServerC',
  'RpcServerMicroFocus',
  'RpcServerBatchVse',
  'RpcServerBs2000',
  'RpcServerIbmI',
  'RpcServerCics',
  'Broker',
  'RpcServer',
] as const;
export type KindId = (typeof kindIds)[number];

export type ValueType =
  | 'text'
  | 'path'
  | 'integer'
  | 'boolean'
  | 'choice'
  | 'duration'
  | 'host'
  | 'broker-id'
  | 'address'
  | 'worker-model'
  | 'pairs';

export interface ValueRule {
  type: ValueType;
  range?: { min: number; max: number };
  maxLength?: number;
  /** The values of a choice, or words that another type also allows (UNLIM). Letter case does not count. */
  choices?: string[];
}

export interface Parameter extends ValueRule {
  key: string;
  aliases?: string[];
  /** The shortest abbreviation that a .cfg file may use. */
  shortest?: string;
  default?: string;
  help: string;
  required?: boolean;
  repeatable?: boolean;
  /** In a .cfg file, single blanks belong to the value. */
  spaced?: boolean;
  secret?: boolean;
  /** Makes the host run a command, or load a class or library. */
  runsCode?: boolean;
  /** Its name or its rule is not in the vendor's documentation at hand, so a value outside the rule is only a warning. */
  unconfirmed?: boolean;
  /** The vendor's own samples break its documented rule, so that is only a warning. */
  lenient?: boolean;
}

/** Where a field's value is kept in the file. */
export type FieldStore =
  | { in: 'key'; key: string }
  | { in: 'broker-id'; key: string; part: 'transport' | 'host' | 'port' | 'trust_store' | 'verify_server' }
  | { in: 'ssl-parameters'; key: string; part: 'transport' | 'trust_store' | 'verify_server' }
  | { in: 'key-family'; prefix: string }
  | { in: 'authentication'; key: string; urlKey: string; olderKey: string }
  | { in: 'address' }
  | { in: 'trace-level' }
  | { in: 'workers'; part: 'dynamic' | 'fixed' | 'min' | 'max' };

export interface FormField {
  /** Command Central's name, such as BrokerHost. */
  name: string;
  /** Its name in `create instances`, such as broker.host. The wizard asks for the fields that have one. */
  createName?: string;
  label: string;
  section: string;
  help: string;
  /** A switch has the values 'true' and 'false'. */
  input: 'text' | 'number' | 'password' | 'select' | 'switch';
  options?: { value: string; label: string }[];
  required?: boolean;
  /** What the wizard offers. */
  initial?: string;
  shownWhen?: { field: string; values: string[] };
  rule?: ValueRule;
  store: FieldStore;
}

export interface FormGroup {
  id: string;
  label: string;
  fields: FormField[];
}

export interface TraceLevel {
  level: number;
  label: string;
}

/** How a kind's running program shows in the process table. */
export interface Program {
  /** The program file's name. */
  name: string;
  /** Tells the kinds that run in a JVM apart. */
  mainClass?: string;
  /** How it is given its config file, strongest first: `-x` before it, `x=` joined to it, or `$X` in its environment. */
  fileOptions: string[];
  /** Without any of those, it reads the first of these that its working folder has. */
  defaultFiles: string[];
  /** Options that override the file's service address. */
  addressOptions?: string[];
}

export interface ServerKind {
  id: KindId;
  label: string;
  componentPrefix: string;
  /** Runs where the console cannot: it is observed and stopped through CIS, and has no start script. */
  mainframe?: boolean;
  /** The keys that name the system which the server passes its calls on to. */
  backEnd?: { hostKey: string; portKey: string };
  /** All three are null for a kind that is only observed. */
  format: ConfigFormat | null;
  configFileName: string | null;
  startScript: string | null;
  /** What tells its files from those of other kinds: a `key=value`, else the name, else being the format's fallback. */
  signs: { setting?: RegExp; fileName?: RegExp; fallback?: boolean };
  parameters: Parameter[];
  /** The platform's limit on workers. */
  maxWorkers?: number;
  /** What a new file must hold besides its forms' values. */
  initialValues?: Record<string, string>;
  /** Families of keys whose last part the site chooses. They name code to load. */
  keyPrefixes?: string[];
  groups: FormGroup[];
  /** One group per step. */
  wizard: FormGroup[];
  /** Arguments of the start script, with {file} and {level} to be filled in. */
  launch: { config: string[]; trace?: string[] } | null;
  /** Absent for a kind that does not run on a host that the console reaches. */
  program?: Program;
  traceLevels: TraceLevel[];
}
