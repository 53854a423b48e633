import { z } from 'zod';
import { listOf, type RouteTable } from './route.ts';

const scenario = z.object({
  id: z.string(),
  title: z.string(),
  /** What the scenario does, and which instances it affects. */
  description: z.string(),
  active: z.boolean(),
});
export type Scenario = z.infer<typeof scenario>;

export const scenariosRoutes = {
  'GET /scenarios': {
    summary: 'The faults that can be caused on purpose. Only the demo has any',
    access: 'viewer',
    response: listOf(scenario),
  },
  'PUT /scenarios/:scenario': {
    summary: 'Cause a fault, or undo it',
    access: 'operator',
    body: z.strictObject({ active: z.boolean() }),
    response: scenario,
  },
} satisfies RouteTable;
