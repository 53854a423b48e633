import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Logger } from 'pino';
import { Alerts } from '../monitoring/alerts/alerts.ts';
import { AskedStops } from '../operations/requested-stops/requested-stops.ts';
import { Audit } from '../access/audit/audit.ts';
import { Credentials } from '../access/auth/credentials.ts';
import { Users } from '../access/auth/users.ts';
import { Traffic } from '../estate/broker-overview/traffic.ts';
import { Brokers } from '../estate/brokers/brokers.ts';
import { History } from '../monitoring/history/history.ts';
import type { Site } from '../platform/http/site.ts';
import { Installations } from '../estate/installations/installations.ts';
import { Inventory } from '../estate/instances/inventory.ts';
import { Monitor } from '../estate/monitor/monitor.ts';
import { Jobs } from '../estate/jobs/jobs.ts';
import { launcherOf } from '../operations/launchers/launchers.ts';
import { Lifecycle } from '../operations/lifecycle/lifecycle.ts';
import { LogGuard } from '../operations/logs/log-guard.ts';
import { Objects } from '../estate/objects/objects.ts';
import { Observer } from '../estate/ownership/observer.ts';
import { Ownership } from '../estate/ownership/ownership.ts';
import { Surveys } from '../estate/ownership/surveys.ts';
import { Revisions } from '../configuration/revision-log/revisions.ts';
import { Vault } from '../platform/secrets/vault.ts';
import type { ServerOptions } from './start-server.ts';
import { openStore, type Store } from '../platform/store/store.ts';

const defaultTimeouts = {
  registerMs: 60_000,
  quiesceMs: 30_000,
  terminateMs: 15_000,
  comebackMs: 5000,
  surveyMs: 5000,
  alertRoundMs: 500,
  unitReadingMs: 60_000,
  deliveryMs: 10_000,
  firstRetryMs: 10_000,
};
export type Timeouts = typeof defaultTimeouts;

/** What is being run and watched. */
export interface Estate {
  brokers: Brokers;
  objects: Objects;
  installations: Installations;
  inventory: Inventory;
  surveys: Surveys;
  observer: Observer;
  monitor: Monitor;
  ownership: Ownership;
  jobs: Jobs;
  revisions: Revisions;
  logGuard: LogGuard;
  timeouts: Timeouts;
}

/** What features share. */
export interface Services extends Estate {
  options: ServerOptions;
  site: Site;
  audit: Audit;
  dataFolder: string;
  log: Logger;
  store: Store;
  vault: Vault;
  users: Users;
  credentials: Credentials;
  lifecycle: Lifecycle;
  traffic: Traffic;
  history: History;
  alerts: Alerts;
  askedStops: AskedStops;
}

export function createServices(options: ServerOptions, site: Site, log: Logger): Services {
  const dataFolder = resolve(options.dataFolder);
  mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
  const store = openStore(join(dataFolder, 'console.db'));
  const vault = new Vault(join(dataFolder, 'secret.key'));
  const brokers = new Brokers(store, vault, log);
  const installations = new Installations(store);
  const inventory = new Inventory(store, vault, installations);
  const surveys = new Surveys(installations);
  const timeouts = { ...defaultTimeouts, ...options.timeouts };
  const sources = {
    brokers,
    installations,
    inventory,
    surveys,
    observer: new Observer(installations, surveys),
    timeouts,
  };
  const monitor = new Monitor(sources);
  const estate = {
    ...sources,
    monitor,
    ownership: new Ownership({ ...sources, monitor }, (entry) => launcherOf(sources, entry).find()),
    objects: new Objects(brokers),
    jobs: new Jobs(store, log),
    revisions: new Revisions({ store, vault, inventory, installations, log }),
    logGuard: new LogGuard({ inventory, installations }),
  };
  const access = { users: new Users(store), credentials: new Credentials(store) };
  const traffic = new Traffic(brokers);
  const watching = {
    traffic,
    history: new History({ ...estate, store, log, traffic }),
    alerts: new Alerts(store, estate),
    askedStops: new AskedStops(store, estate, log),
  };
  const edge = { options, site, audit: new Audit(store, log, estate.jobs, options.auditLimits) };
  return {
    ...estate,
    ...access,
    ...watching,
    ...edge,
    dataFolder,
    log,
    store,
    vault,
    lifecycle: new Lifecycle(estate),
  };
}

export async function loadServices(services: Services): Promise<void> {
  const { audit, installations, brokers, inventory, jobs, alerts, askedStops } = services;
  for (const service of [audit, installations, brokers, inventory, jobs, alerts, askedStops]) await service.load();
}

export async function closeServices({
  audit,
  jobs,
  brokers,
  revisions,
  installations,
  store,
}: Services): Promise<void> {
  // Together, because a job may be waiting for a broker that hangs.
  await Promise.all([jobs.close(), brokers.close()]);
  await revisions.close();
  await installations.close();
  await audit.close();
  await store.destroy();
}
