import type { Frame } from './frames.ts';

/** Carries the buffers of `broker()` to a broker, one call at a time. */
export interface Transport {
  /** The stub library that was loaded, if the transport has one. */
  readonly loaded?: string | undefined;
  /** Makes the transport ready, at first and again after a failure. Does nothing while it is ready. */
  open(timeoutMs: number): Promise<void>;
  /** Resolves whatever the ACI error code is. A rejection means that the transport is closed. */
  call(control: Buffer, send: Buffer, timeoutMs: number): Promise<Frame>;
  /** Rejects a call in progress. */
  close(): Promise<void>;
}

/** `elsewhere` makes a transport to a stub that runs on another host. */
export type TransportChoice =
  { kind: 'stub'; library?: string | undefined; elsewhere?: (() => Transport) | undefined } | { kind: 'sandbox' };
