import type { Encoding } from '@exx/text';
import type { Problem } from '../document/document.ts';

/** Lines and columns count from 1. */
export type IdlPosition = { line: number; column: number };
export type IdlProblem = IdlPosition & Pick<Problem, 'severity' | 'code' | 'message'>;
type IdlDirection = 'IN' | 'OUT' | 'INOUT';
export type IdlTypeCode =
  'A' | 'AV' | 'B' | 'BV' | 'K' | 'KV' | 'U' | 'UV' | 'N' | 'NU' | 'P' | 'PU' | 'I' | 'F' | 'D' | 'T' | 'L';

export interface IdlType {
  code: IdlTypeCode;
  /** The length, the maximum length or the digits before the point; null if the type has none. */
  length: number | null;
  decimals: number;
}

export interface IdlDimension {
  unbounded: boolean;
  lower: number;
  /** The upper bound. For an unbounded array it is the maximum, or null if there is none. */
  upper: number | null;
}

export interface IdlParameter extends IdlPosition {
  name: string;
  /** The type is null for a group and for a reference to a structure. */
  type: IdlType | null;
  /** The name of the structure that the parameter refers to. */
  structure: string | null;
  dimensions: IdlDimension[];
  /** In a program, members have the direction of their level 1 parameter. */
  direction: IdlDirection;
  aligned: boolean;
  ims: boolean;
  /** The members of a group and, in a program, of the structure that it refers to. */
  members: IdlParameter[];
}

export interface IdlStructure extends IdlPosition {
  name: string;
  parameters: IdlParameter[];
}

export interface IdlProgram extends IdlStructure {
  alias: string | null;
}

export interface IdlLibrary extends IdlPosition {
  name: string;
  alias: string | null;
  programs: IdlProgram[];
  structures: IdlStructure[];
}

/** If a problem is an error, `libraries` holds only what could be read. */
export interface IdlFile {
  encoding: Encoding;
  libraries: IdlLibrary[];
  problems: IdlProblem[];
}

export interface IdlChange {
  library: string;
  program: string | null;
  /** The path of the parameter, such as `ORDER.LINES.PRICE`. */
  parameter: string | null;
  kind: 'added' | 'removed' | 'renamed' | 'moved' | 'changed';
  breaking: boolean;
  /** What changed, and what that means for callers. */
  reason: string;
}

export const idlLimits = { parameters: 100_000, depth: 99, problems: 200, name: 128, number: 2_147_483_647 };

export type Report = (place: IdlPosition, code: string, message: string, severity?: IdlProblem['severity']) => void;
