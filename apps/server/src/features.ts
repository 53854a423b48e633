import { accounting } from './accounting/feature.ts';
import { agents } from './agents/feature.ts';
import { alerts } from './alerts/feature.ts';
import { audit } from './audit/feature.ts';
import { auth } from './auth/feature.ts';
import { autoStart } from './auto-start/feature.ts';
import { brokerOverview } from './broker-overview/feature.ts';
import { brokers } from './brokers/feature.ts';
import { commands } from './commands/feature.ts';
import { config } from './config/feature.ts';
import { diagnosis } from './diagnosis/feature.ts';
import { discovery } from './discovery/feature.ts';
import { doctor } from './doctor/feature.ts';
import { estate } from './estate/feature.ts';
import type { Feature } from './feature.ts';
import { history } from './history/feature.ts';
import { openApi } from './http/openapi.ts';
import { installations } from './installations/feature.ts';
import { instances } from './instances/feature.ts';
import { interfaces } from './interfaces/feature.ts';
import { jobs } from './jobs/feature.ts';
import { lifecycle } from './lifecycle/feature.ts';
import { logSearch } from './log-search/feature.ts';
import { logs } from './logs/feature.ts';
import { mappings } from './mappings/feature.ts';
import { metrics } from './metrics/feature.ts';
import { notifications } from './notifications/feature.ts';
import { objects } from './objects/feature.ts';
import { ownership } from './ownership/feature.ts';
import { revisions } from './revisions/feature.ts';
import { scenarios } from './scenarios/feature.ts';
import { singleSignOn } from './single-sign-on/feature.ts';
import { supportBundle } from './support-bundle/feature.ts';
import { templates } from './templates/feature.ts';
import { trace } from './trace/feature.ts';
import { users } from './users/feature.ts';

export const features: Feature[] = [
  auth,
  brokers,
  installations,
  discovery,
  instances,
  ownership,
  jobs,
  lifecycle,
  estate,
  config,
  logs,
  trace,
  revisions,
  objects,
  brokerOverview,
  commands,
  doctor,
  logSearch,
  history,
  alerts,
  notifications,
  autoStart,
  diagnosis,
  supportBundle,
  scenarios,
  users,
  audit,
  singleSignOn,
  agents,
  templates,
  metrics,
  interfaces,
  mappings,
  accounting,
  openApi,
];
