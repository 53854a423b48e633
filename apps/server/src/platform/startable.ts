export type Awaitable<Value> = Value | Promise<Value>;

/** A service or feature with state to load or work to end. The server starts these in order and stops them in reverse. */
export interface Startable {
  start?(): Awaitable<void>;
  stop?(): Awaitable<void>;
}
