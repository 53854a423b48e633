import type { z } from 'zod';
import type { clientEvents, routes, serverEvents } from './api.ts';
import type { ApiProblem } from './problem.ts';

type Routes = typeof routes;
export type RouteKey = keyof Routes;

type ParamNames<Path> = Path extends `${string}:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | ParamNames<Tail>
    : Rest
  : never;
export type ParamsOf<Key extends RouteKey> = Record<ParamNames<Key>, string>;

type Parsed<Key extends RouteKey, Part extends string> =
  Routes[Key] extends Record<Part, infer Schema> ? z.output<Schema> : undefined;
export type QueryOf<Key extends RouteKey> = Parsed<Key, 'query'>;
export type BodyOf<Key extends RouteKey> = Parsed<Key, 'body'>;
export type ResponseOf<Key extends RouteKey> = Parsed<Key, 'response'>;
export type PublicKey = { [Key in RouteKey]: Routes[Key]['access'] extends 'public' ? Key : never }[RouteKey];

/** What a caller gives: only the parts that the route has. */
export type RequestOf<Key extends RouteKey> = ([ParamNames<Key>] extends [never]
  ? unknown
  : { params: ParamsOf<Key> }) &
  (Routes[Key] extends { query: infer Schema } ? { query?: z.input<Schema> } : unknown) &
  (Routes[Key] extends { body: infer Schema } ? { body: z.input<Schema> } : unknown) & { signal?: AbortSignal };

export type ClientEventName = keyof typeof clientEvents;
export type PayloadOf<Name extends ClientEventName> = z.output<(typeof clientEvents)[Name]['payload']>;
/** An event's payload as the client sends it, before the schema's defaults are filled in. */
export type SentPayloadOf<Name extends ClientEventName> = z.input<(typeof clientEvents)[Name]['payload']>;
export type ReplyOf<Name extends ClientEventName> = z.output<(typeof clientEvents)[Name]['reply']>;
export type Acknowledgement<Data> = { data: Data } | { problem: ApiProblem };

export type ServerEventName = keyof typeof serverEvents;
export type ServerPayloadOf<Name extends ServerEventName> = z.output<(typeof serverEvents)[Name]['payload']>;

/** Event maps for Socket.IO's type parameters. */
export type ClientToServer = {
  [Name in ClientEventName]: (
    payload: SentPayloadOf<Name>,
    ack: (reply: Acknowledgement<ReplyOf<Name>>) => void,
  ) => void;
};
export type ServerToClient = { [Name in ServerEventName]: (payload: ServerPayloadOf<Name>) => void };
