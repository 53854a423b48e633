import type { AciErrorKind } from './error-row.ts';
import { aciErrorKind, type Explanation, explainCode } from './explain.ts';

export type CisErrorKind =
  | Exclude<AciErrorKind, 'ok'>
  /** A value or selector is not acceptable, so nothing was sent. */
  | 'invalid'
  /** A reply does not have the shape that the layout table gives. */
  | 'layout'
  /** The stub library is missing, unusable or has crashed. */
  | 'stub'
  /** The negotiated version lacks the object type, command or field. */
  | 'unsupported'
  /** The broker's information or command service said no. */
  | 'refused'
  | 'closed'
  | 'unknown';

export class CisError extends Error {
  override readonly name = 'CisError';

  /** `code` is the eight-digit ACI code, or the number in a CIS reply header; absent when the fault is local. */
  constructor(
    readonly kind: CisErrorKind,
    message: string,
    readonly code?: string,
    readonly explanation?: Explanation,
  ) {
    super(message);
  }
}

/** The message holds the code, its meaning and the next step, so they reach every place that shows it. */
export function aciError(code: string, text: string): CisError {
  const explanation = explainCode(code);
  const kind = aciErrorKind(code);
  const message = explanation
    ? `${explanation.meaning}${text && ` (${text})`}. ${explanation.nextStep}`
    : text || 'The broker gave no text.';
  return new CisError(!kind || kind === 'ok' ? 'unknown' : kind, `Broker error ${code}: ${message}`, code, explanation);
}
