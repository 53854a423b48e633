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
import type { Caller } from '../access/auth/credentials.ts';
import type { Services } from '../app/services.ts';

type Awaitable<Value> = Value | Promise<Value>;

export type Sockets = Server<ClientToServer, ServerToClient, Record<never, never>, { caller: Caller }>;
export type Viewer = Socket<ClientToServer, ServerToClient, Record<never, never>, { caller: Caller }>;

/** Authorised and validated before the handler sees it. A download writes to `response` itself. */
export interface Call<Key extends RouteKey> {
  params: ParamsOf<Key>;
  query: QueryOf<Key>;
  body: BodyOf<Key>;
  caller: Key extends PublicKey ? Caller | null : Caller;
  request: Request;
  response: Response;
}

export type RouteHandlers = {
  [Key in RouteKey]?: (call: Call<Key>) => Awaitable<ResponseOf<Key> extends undefined ? void : ResponseOf<Key>>;
};

export type EventHandlers = {
  [Name in ClientEventName]?: (payload: PayloadOf<Name>, viewer: Viewer) => Awaitable<ReplyOf<Name>>;
};

export interface FeatureParts {
  routes?: RouteHandlers;
  events?: EventHandlers;
  /** For a socket server of the feature's own. Requests reach it with the Host checked and the path prefix removed. */
  attach?(http: HttpServer): void;
  close?(): Awaitable<void>;
}

export type Feature = (services: Services, sockets: Sockets) => Awaitable<FeatureParts>;
