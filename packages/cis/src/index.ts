export { AciSession } from './aci/aci-session.ts';
export { type BrokerFacts, CisClient } from './client/cis-client.ts';
export { type CisCommand, encodeCommand } from './client/command-request.ts';

export {
  type CisRecord,
  decode,
  encode,
  fieldsOf,
  NEWEST_VERSION,
  objectFields,
  sizeOf,
  type Values,
  writeAll,
  writeFields,
} from './codec/codec.ts';
export { decodeControlBlock, encodeControlBlock } from './codec/control-block.ts';
export { type Diagnosis, diagnose } from './doctor/diagnose.ts';
export { CisError, type CisErrorKind } from './errors/cis-error.ts';
export { explainCode, isSecurityUnavailable } from './errors/explain.ts';
export { searchCodes } from './errors/search-codes.ts';
export * from './layouts/accounting-columns.ts';
export * from './layouts/aci-codes.ts';
export * from './layouts/cis-codes.ts';
export * from './layouts/combinations.ts';
export * from './layouts/structures.ts';
export { encodeFrame, type Frame, FrameReader, MAX_FRAME_BYTES } from './transport/frames.ts';
export { StubTransport } from './transport/stub-transport.ts';
export type { Transport, TransportChoice } from './transport/transport.ts';
