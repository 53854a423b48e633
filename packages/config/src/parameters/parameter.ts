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
