import { CisError, MAX_FRAME_BYTES, StubTransport } from '@exx/cis';
import { type Methods, method } from '@exx/host/remote';
import { z } from 'zod';

const MAX_SESSIONS = 64;

const session = z.string().max(64);
const timeoutMs = z
  .int()
  .min(0)
  .max(2 ** 31 - 1);
const buffer = z.instanceof(Buffer).refine(({ length }) => length <= MAX_FRAME_BYTES, 'Too large');

/** Answers the console's stub calls on one connection. Only the library named by --stub is ever loaded. */
export function serveStub(library: string | null): { methods: Methods; close(): Promise<void> } {
  const transports = new Map<string, StubTransport>();

  async function end(id: string): Promise<void> {
    const transport = transports.get(id);
    transports.delete(id);
    await transport?.close();
  }

  const methods: Methods = {
    openStub: method({ session, timeoutMs, library: z.string().optional() }, async (args) => {
      if (library === null) throw new CisError('stub', 'This agent runs no stub library. Start it with --stub.');
      if (args.library && args.library !== library) {
        throw new CisError('stub', `This agent loads only ${library}. Leave the library path empty.`);
      }
      if (!transports.has(args.session) && transports.size >= MAX_SESSIONS) {
        throw new CisError('stub', `An agent holds ${MAX_SESSIONS} broker connections at most.`);
      }
      const transport = transports.get(args.session) ?? new StubTransport(library);
      transports.set(args.session, transport);
      await transport.open(args.timeoutMs);
      return transport.loaded;
    }),
    callStub: method({ session, timeoutMs, control: buffer, send: buffer }, (args) => {
      const transport = transports.get(args.session);
      if (!transport) throw new CisError('unreachable', 'The broker connection ended when the agent reconnected.');
      return transport.call(args.control, args.send, args.timeoutMs);
    }),
    closeStub: method({ session }, (args) => end(args.session)),
  };
  return { methods, close: async () => void (await Promise.all([...transports.keys()].map(end))) };
}
