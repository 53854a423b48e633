export { resetPassword } from './access/auth/reset-password.ts';
export { backUp } from './app/backup/backup.ts';
export { restore } from './app/backup/restore.ts';
export type { ScenarioScript } from './app/scenarios/feature.ts';
export type { Services } from './app/services.ts';
export { type RunningServer, type ServerOptions, startServer } from './app/start-server.ts';
export { saveConfig } from './configuration/config/save-config.ts';
export { writePrivateFile } from './platform/secrets/private-file.ts';
