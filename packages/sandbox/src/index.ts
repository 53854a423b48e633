export { HIDDEN_FILE_VARIABLE } from './broker/broker-program.ts';
export { type BrokerOptions, startBroker } from './broker/start-broker.ts';
export { type LoadGenerator, type LoadOptions, startLoad } from './clients/load.ts';
export {
  type HeldTraffic,
  holdConversations,
  sendUnits,
} from './clients/units-and-conversations.ts';
export { freePort } from './demo/broker-port.ts';
export { layOutDemo } from './demo/demo.ts';
export { GUARDED_USER } from './demo/estate.ts';
export {
  addBroker,
  addServer,
  createInstallation,
  type SandboxServer,
} from './installation/installation.ts';
export type { NewServer } from './installation/sample-files.ts';
export { SANDBOX_PROCESS, standInArgv } from './installation/stand-ins.ts';
export { type Fault, faultOf, setFault } from './servers/faults.ts';
export { type HoldWorkersOptions, holdWorkers } from './servers/rpc-server.ts';
export { buildStubLibrary } from './stub-library.ts';
