import type { Problem } from '../document/document.ts';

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
  /** The values of a choice, or extra words such as UNLIM that another type allows. Letter case is ignored. */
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
  /** Changing the value can make the host run a command, or load a class or library. */
  runsCode?: boolean;
  /** The vendor's documentation does not confirm the name or rule, so breaking the rule gives only a warning. */
  unconfirmed?: boolean;
  /** The vendor's own samples break the documented rule, so breaking it gives only a warning. */
  lenient?: boolean;
  /** Rules that its type and range cannot express. They run only where the file gives it a value. */
  checks?: ValueCheck[];
}

export interface ValueCheck extends Required<Omit<Problem, 'line' | 'key'>> {
  /** `read` gives the value of another key of the file, or '' if that is not set. */
  fails(value: string, read: (key: string) => string): unknown;
}

export interface TraceLevel {
  level: number;
  label: string;
}

export const traceLevels: TraceLevel[] = ['None', 'Standard', 'Advanced', 'Support'].map((label, level) => ({
  level,
  label,
}));
