import { accounting } from '../monitoring/accounting/feature.ts';
import { agents } from '../estate/agents/feature.ts';
import { alerts } from '../monitoring/alerts/feature.ts';
import { audit } from '../access/audit/feature.ts';
import { auth } from '../access/auth/feature.ts';
import { autoStart } from '../operations/auto-start/feature.ts';
import { brokerOverview } from '../estate/broker-overview/feature.ts';
import { brokers } from '../estate/brokers/feature.ts';
import { commands } from '../operations/commands/feature.ts';
import { config } from '../configuration/config/feature.ts';
import { diagnosis } from '../monitoring/diagnosis/feature.ts';
import { discovery } from '../configuration/discovery/feature.ts';
import { doctor } from '../operations/doctor/feature.ts';
import { estate } from '../estate/live-feed/feature.ts';
import type { Feature } from '../platform/feature.ts';
import { history } from '../monitoring/history/feature.ts';
import { openApi } from './openapi/feature.ts';
import { installations } from '../estate/installations/feature.ts';
import { instances } from '../estate/monitor/feature.ts';
import { interfaces } from '../configuration/interfaces/feature.ts';
import { jobs } from '../estate/jobs/feature.ts';
import { lifecycle } from '../operations/lifecycle/feature.ts';
import { logSearch } from '../operations/log-search/feature.ts';
import { logs } from '../operations/logs/feature.ts';
import { mappings } from '../configuration/mappings/feature.ts';
import { metrics } from '../monitoring/metrics/feature.ts';
import { notifications } from '../monitoring/notifications/feature.ts';
import { objects } from '../estate/objects/feature.ts';
import { ownership } from '../estate/ownership/feature.ts';
import { revisions } from '../configuration/revisions/feature.ts';
import { scenarios } from './scenarios/feature.ts';
import { singleSignOn } from '../access/single-sign-on/feature.ts';
import { supportBundle } from '../monitoring/support-bundle/feature.ts';
import { templates } from '../configuration/templates/feature.ts';
import { trace } from '../operations/trace/feature.ts';
import { users } from '../access/users/feature.ts';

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
