export * from './api/host.ts';
export { createLocalHost } from './local-host.ts';
