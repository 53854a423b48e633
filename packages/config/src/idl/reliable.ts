import type { IdlProgram } from './model.ts';

/** Says why the program cannot be called by reliable RPC, or returns null if it can. */
export function whyNotReliable({ parameters }: IdlProgram): string | null {
  const [first, ...others] = parameters.filter(({ direction }) => direction !== 'IN');
  if (!first) return null;
  const more =
    others.length > 0 ? `, and ${others.length} more ${others.length === 1 ? 'returns' : 'return'} data` : '';
  return `Reliable RPC has no reply, so every parameter must be IN. ${first.name} is ${first.direction}${more}.`;
}
