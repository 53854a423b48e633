import { z } from 'zod';
import { HostError } from '../api/host.ts';
import { type AgentSocket, RESULT_KEPT_MS, type Reply, type Request, request } from './protocol.ts';

export type Methods = Record<string, (args: unknown) => unknown>;

/** Defines a method whose arguments are validated against this shape before `work` sees them. */
export function method<Shape extends z.ZodRawShape>(
  shape: Shape,
  work: (args: z.infer<z.ZodObject<Shape>>) => unknown,
) {
  const schema = z.object(shape);
  return (args: unknown) => {
    const { success, data, error } = schema.safeParse(args);
    if (success) return work(data);
    const faults = error.issues.slice(0, 3).map(({ path, message }) => `${path.join('.')}: ${message}`);
    throw new HostError('failed', `The agent refused the call's arguments (${faults.join('; ')})`);
  };
}

async function perform(methods: Methods, { method, args }: Request): Promise<Reply> {
  try {
    if (!Object.hasOwn(methods, method)) throw new HostError('failed', `The agent has no method "${method}"`);
    return { result: await methods[method]?.(args) };
  } catch (thrown) {
    const { name, message, code, kind } = thrown as Error & { code?: string; kind?: string };
    return { error: { name, message, code: String(kind ?? code ?? 'failed') } };
  }
}

/** Answers the console's calls on every connection of one agent run. A command that is sent twice runs only once. */
export function createCallHandler(run: string): (socket: AgentSocket, methods: Methods) => void {
  const results = new Map<string, Promise<Reply>>();

  async function answer(methods: Methods, call: Request): Promise<Reply> {
    if (call.once === undefined) return perform(methods, call);
    if (call.once !== run) {
      const message = 'The agent was restarted. It is unknown whether the command was carried out.';
      return { error: { name: 'HostError', code: 'failed', message } };
    }
    const result =
      results.get(call.id) ??
      perform(methods, call).finally(() => setTimeout(() => results.delete(call.id), RESULT_KEPT_MS).unref());
    results.set(call.id, result);
    return result;
  }

  return (socket, methods) =>
    socket.on('call', async (sent, acknowledge) => {
      const call = request.safeParse(sent).data;
      if (call && typeof acknowledge === 'function') acknowledge(await answer(methods, call));
    });
}
