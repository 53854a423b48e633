import type { Server as HttpServer } from 'node:http';
import type {
  BodyOf,
  ClientEventName,
  ClientToServer,
  ParamsOf,
  PayloadOf,
  PublicKey,
  QueryOf,
  ReplyOf,
  ResponseOf,
  RouteKey,
  ServerToClient,
} from '@exx/contract';
import type { Request, Response } from 'express';
import type { Server, Socket } from 'socket.io';
import type { Caller } from './caller.ts';
import type { Awaitable, Startable } from './startable.ts';

export type Sockets = Server<ClientToServer, ServerToClient, Record<never, never>, { caller: Caller }>;
export type ViewerSocket = Socket<ClientToServer, ServerToClient, Record<never, never>, { caller: Caller }>;

/** A request that has been authorised and validated. A download handler writes to `response` itself. */
export interface RouteCall<Key extends RouteKey> {
  params: ParamsOf<Key>;
  query: QueryOf<Key>;
  body: BodyOf<Key>;
  caller: Key extends PublicKey ? Caller | null : Caller;
  request: Request;
  response: Response;
}

export type RouteHandlers = {
  [Key in RouteKey]?: (call: RouteCall<Key>) => Awaitable<ResponseOf<Key> extends undefined ? void : ResponseOf<Key>>;
};

export type EventHandlers = {
  [Name in ClientEventName]?: (payload: PayloadOf<Name>, viewer: ViewerSocket) => Awaitable<ReplyOf<Name>>;
};

export interface FeatureParts extends Startable {
  routes?: RouteHandlers;
  events?: EventHandlers;
  /** Attaches the feature's own socket server. Requests reach it with the Host checked and the path prefix removed. */
  attach?(http: HttpServer): void;
}

/** `Needs` names the shared services that the feature uses. Loading and background work belong in `start`. */
export type Feature<Needs> = (services: Needs, sockets: Sockets) => FeatureParts;
