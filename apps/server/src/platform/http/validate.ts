import type { z } from 'zod';
import { invalid } from '../errors/refusal.ts';

const MAX_ERRORS = 20;

export function validate(schema: z.ZodType, input: unknown): unknown {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const issues = result.error.issues.slice(0, MAX_ERRORS);
  // Reversed, so that a field keeps its first message.
  throw invalid(Object.fromEntries(issues.reverse().map(({ path, message }) => [path.join('.'), message])));
}
