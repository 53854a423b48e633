import { z } from 'zod';

/** Console and agent must agree on it, so raising it shuts out every released agent. Add a feature instead. */
export const PROTOCOL = 1;
/** What an agent can do beyond the first release. `ownership`: surveys, command checks and the site's own commands. */
export const AGENT_FEATURES = ['ownership'];
/** Below the console's address. */
export const LINK_PATH = '/agent-link/';
export const MAX_MESSAGE_BYTES = 32 * 1024 * 1024;
/** An agent keeps a command's result for longer than a console goes on asking for it. */
export const RESULT_KEPT_MS = 15 * 60_000;
export const MAX_COMMAND_MS = 10 * 60_000;

export const pathText = z.string().max(8192);
const word = z.string().max(255);

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

/** The part that every release can read. */
export const greeting = z.object({
  protocol: z.int(),
  version: word,
  credential: z.string().min(32).max(255),
  token: word.optional(),
});

export const agentFacts = z.object({
  /** Changes when the agent starts again, and so has forgotten its results. */
  run: word,
  version: word,
  hostName: word,
  addresses: z.array(word).max(1024),
  platform: word,
  timeZone: word.refine(isTimeZone).catch('UTC'),
  folders: z.array(pathText).max(100),
  stub: pathText.nullable(),
  features: z.array(word).max(100).optional(),
});
export type AgentFacts = z.infer<typeof agentFacts>;

/** `once` marks a command: it names the agent run that it was first sent to. */
export const request = z.object({ id: word, method: word, args: z.unknown(), once: word.optional() });
export type Request = z.infer<typeof request>;

export const reply = z.object({
  result: z.unknown().optional(),
  error: z.object({ name: word, code: word, message: z.string() }).optional(),
});
export type Reply = z.infer<typeof reply>;

const hit = z.object({ offset: z.number(), before: z.string(), match: z.string(), after: z.string() });
export const streamEvent = z.union([
  z.object({ type: z.literal('lines'), start: z.int(), end: z.int(), lines: z.array(z.string()), fileId: z.string() }),
  z.object({ type: z.literal('reset') }),
  z.object({ type: z.literal('error'), message: z.string() }),
  z.object({ type: z.enum(['progress', 'done']), scanned: z.int(), size: z.int(), total: z.int(), hits: z.array(hit) }),
]);
export type StreamEvent = z.infer<typeof streamEvent>;

/** One connection, from either end. A Socket.IO socket is one. */
export interface Wire {
  emit(name: string, ...args: unknown[]): unknown;
  on(name: string, listener: (...args: unknown[]) => void): unknown;
}

export interface LogPlace {
  from: number;
  fileId?: string | undefined;
}

/** Where following takes up again after this event. */
export function placeAfter(place: LogPlace, event: StreamEvent): LogPlace {
  if (event.type === 'lines') return { from: event.end, fileId: event.fileId };
  return event.type === 'reset' ? { from: 0 } : place;
}
