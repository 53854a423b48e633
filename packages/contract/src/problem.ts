import { z } from 'zod';

/** What a broker, CIS or RPC error code means. */
export const explanation = z.object({
  code: z.string(),
  group: z.enum(['message', 'class', 'information', 'command']),
  meaning: z.string(),
  nextStep: z.string(),
  /** False when the code is not listed, and the words are those of its class. */
  exact: z.boolean(),
});
export type Explanation = z.infer<typeof explanation>;

/** An API error in the problem details format of RFC 9457. */
export const problem = z.object({
  type: z.string(),
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  /** A stable identifier that programs can rely on. */
  code: z.string(),
  errors: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  /** Present when a broker's error code is the cause. */
  explanation: explanation.optional(),
});
export type ApiProblem = z.infer<typeof problem>;
