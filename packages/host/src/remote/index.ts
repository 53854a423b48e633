export { isInsideFolder as contains } from '../files/allowed-folders.ts';
export { AgentLink, HostUnreachable } from './agent-link.ts';
export { createCallHandler as createAnswering, type Methods, method } from './call-handler.ts';
export {
  AGENT_FEATURES,
  type AgentInfo as AgentFacts,
  agentFacts,
  greeting,
  LINK_PATH,
  MAX_MESSAGE_BYTES,
  PROTOCOL,
} from './protocol.ts';
export { createRemoteHost } from './remote-host.ts';
export { serveHosts } from './serve-hosts.ts';
