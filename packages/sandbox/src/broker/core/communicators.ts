import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';

/** One TCP port of the broker. While suspended it serves the connections it has, and turns new ones away. */
export class Communicator {
  state: 'active' | 'suspended' | 'stopped' = 'stopped';
  traceLevel = 0;
  readonly sockets = new Set<Socket>();
  #server: Server | undefined;

  constructor(
    readonly id: string,
    /** The port is 0 until a free one has been taken. A restart takes the same port again. */
    public port: number,
    private readonly serve: (socket: Socket, communicator: Communicator) => void,
  ) {}

  async start(): Promise<void> {
    const server = createServer({ noDelay: true }, (socket) => {
      if (this.state !== 'active') return void socket.destroy();
      this.sockets.add(socket.on('close', () => this.sockets.delete(socket)));
      this.serve(socket, this);
    });
    this.#server = server.listen({ host: '127.0.0.1', port: this.port, backlog: 4096 });
    await once(server, 'listening');
    this.port = (server.address() as AddressInfo).port;
    this.state = 'active';
  }

  /** Frees the port at once. Its connections get `graceMs` for a last reply. */
  async stop(graceMs = 0): Promise<void> {
    const [server, sockets] = [this.#server, [...this.sockets]];
    this.state = 'stopped';
    this.#server = undefined;
    const drop = () => {
      for (const socket of sockets) socket.destroy();
    };
    const closed = new Promise((resolve) => (server ? server.close(resolve) : resolve(undefined)));
    if (graceMs) setTimeout(drop, graceMs).unref();
    else drop();
    await closed;
  }
}
