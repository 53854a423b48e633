export * from './accounting-columns.ts';
export type { AciReply, AciRequest } from './aci-call.ts';
export { AciSession, type ConnectionOptions } from './aci-session.ts';
export { type BrokerFacts, CisClient } from './cis-client.ts';
export { CisError, type CisErrorKind } from './cis-error.ts';
export {
  type CisRecord,
  decode,
  encode,
  type Field,
  fieldsOf,
  NEWEST_VERSION,
  objectFields,
  sizeOf,
  type Values,
  writeAll,
  writeFields,
} from './codec.ts';
export { type Command, encodeCommand } from './command-request.ts';
export { decodeControlBlock, encodeControlBlock } from './control-block.ts';
export { type Diagnosis, diagnose } from './doctor/diagnose.ts';
export { type Explanation, explainCode, isSecurityUnavailable } from './explain/explain.ts';
export { searchCodes } from './explain/search-codes.ts';
export { encodeFrame, type Frame, FrameReader, MAX_FRAME_BYTES } from './frames.ts';
export type { InfoResult, Selection } from './info-request.ts';
export * from './layouts/aci-codes.ts';
export * from './layouts/cis-codes.ts';
export * from './layouts/combinations.ts';
export * from './layouts/structures.ts';
export { StubTransport } from './stub-transport.ts';
export type { Transport, TransportChoice } from './transport.ts';
