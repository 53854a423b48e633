import type { ApiProblem } from '@exx/contract';

/** An expected failure, whose message is meant for the caller. */
export class Refusal extends Error {
  readonly status: number;
  readonly code: string;
  readonly errors: ApiProblem['errors'];

  constructor(status: number, code: string, detail: string, errors?: ApiProblem['errors']) {
    super(detail);
    this.name = 'Refusal';
    this.status = status;
    this.code = code;
    this.errors = errors;
  }
}

export const notFound = (what: string, name: string) => new Refusal(404, 'not-found', `There is no ${what} "${name}".`);

export const conflict = (detail: string) => new Refusal(409, 'conflict', detail);

export function invalid(messages: Record<string, string>, status = 400): Refusal {
  const errors = Object.entries(messages).map(([field, message]) => ({ field, message }));
  const detail = errors.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join(' ');
  return new Refusal(status, 'invalid', detail, errors);
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));
