export * from './api/host.ts';
export { createLocalHost, type LocalHostOptions } from './local-host.ts';
