import type { KindId } from '@exx/config';
import type { LoadOptions } from '../clients/load.ts';
import { MAPPING_FOLDER } from './interfaces.ts';

interface DemoService {
  address: string;
  /** The clients that call the service. A second replica has none, since it shares those of the first. */
  load?: Omit<LoadOptions, 'brokerId' | 'address'>;
}

interface ManagedService extends DemoService {
  kind: KindId;
  name: string;
  settings: Record<string, string>;
}

export interface MainframeService extends DemoService {
  /** The observed instance that claims the service. Without one, the service appears as unclaimed. */
  instance?: { name: string; kind: KindId; member?: boolean };
  userId: string;
  workers: number;
}

/** The only user ID of which the demo's broker wants a password. Nobody knows that password. */
export const GUARDED_USER = 'SECURED';

/** Lines of the attribute file, ahead of its RPC wildcard. */
export const definitions = [
  'CLASS = RPC, SERVER = PAYROLL, SERVICE = CALLNAT, CONV-LIMIT = 100',
  'CLASS = RPC, SERVER = ORDERS, SERVICE = CALLNAT, CONV-NONACT = 2M',
  'CLASS = RPC, SERVER = INVOICES, SERVICE = CALLNAT',
  '  DEFERRED = YES, STORE = BROKER, MAX-UOWS = 100, UWTIME = 7D',
  'CLASS = RPC, SERVER = LETTERS, SERVICE = CALLNAT',
  '  DEFERRED = YES, STORE = BROKER, MAX-UOWS = 100, UWTIME = 7D',
  '  POSTPONE-ATTEMPTS = 3, POSTPONE-DELAY = 12H',
];

// Requests are slow and few, which keeps the demo cheap to run.
export const managedServices: ManagedService[] = [
  {
    kind: 'RpcServerImsConnect',
    name: 'Payroll',
    address: 'RPC/PAYROLL/CALLNAT',
    settings: {
      'entirex.server.userid': 'PAYROLL',
      'entirex.server.monitorport': '57001',
      'entirex.server.maxservers': '4',
      'entirex.server.waitserver': '5S',
      'ims.mapping.folder': MAPPING_FOLDER,
      'entirex.generic.kpi.1.max': '4',
      'entirex.generic.kpi.2.max': '4',
    },
    // Always more clients than its 4 workers, and never enough for 16.
    load: { userId: 'HRPORTAL', program: 'PAYSLIP', clients: 10, minClients: 7, periodMs: 45_000, workMs: 1500 },
  },
  {
    kind: 'RpcServerJava',
    name: 'Orders',
    address: 'RPC/ORDERS/CALLNAT',
    settings: {
      'entirex.server.userid': 'ORDERS',
      'entirex.server.monitorport': '57002',
      'entirex.server.minservers': '2',
      'entirex.server.waitserver': '5S',
    },
    load: {
      userId: 'WEBSHOP',
      program: 'NEWORDER',
      clients: 7,
      minClients: 0,
      periodMs: 120_000,
      workMs: 3600,
      pauseMs: 1800,
    },
  },
  {
    kind: 'RpcServerCicsEci',
    name: 'Accounts',
    address: 'RPC/ACCOUNTS/CALLNAT',
    settings: {
      'entirex.server.userid': 'ACCOUNTS',
      'entirex.server.monitorport': '57003',
      'entirex.server.minservers': '3',
      'entirex.server.waitserver': '10S',
    },
    load: {
      userId: 'BRANCH',
      program: 'BALANCE',
      clients: 5,
      minClients: 1,
      periodMs: 80_000,
      workMs: 3000,
      pauseMs: 2700,
    },
  },
  {
    kind: 'RpcServerC',
    name: 'Pricing',
    address: 'RPC/PRICING/CALLNAT',
    settings: { userid: 'PRICING', smhport: '57004', workermodel: '(FIXED,4)', timeout: '10' },
    // Enough requests to compare two replicas by, and few enough for one to serve while the other is stuck.
    load: { userId: 'WEBSHOP', program: 'QUOTE', clients: 8, workMs: 300, pauseMs: 1700 },
  },
  {
    kind: 'RpcServerC',
    name: 'Quotes',
    address: 'RPC/PRICING/CALLNAT',
    settings: { userid: 'PRICING', smhport: '57006', workermodel: '(FIXED,4)', timeout: '10' },
  },
  {
    kind: 'RpcServerMicroFocus',
    name: 'Claims',
    address: 'RPC/CLAIMS/CALLNAT',
    settings: { userid: 'CLAIMS', smhport: '57005', workermodel: '(SCALE,1,20)', timeout: '10' },
    load: {
      userId: 'AGENCY',
      program: 'ASSESS',
      clients: 4,
      minClients: 0,
      periodMs: 150_000,
      workMs: 6000,
      pauseMs: 3000,
    },
  },
];

export const mainframeServices: MainframeService[] = [
  {
    instance: { name: 'Policies', kind: 'RpcServerCics' },
    address: 'RPC/POLICIES/CALLNAT',
    userId: 'CICSPROD',
    workers: 6,
    load: {
      userId: 'AGENCY',
      program: 'POLREAD',
      clients: 4,
      minClients: 1,
      periodMs: 100_000,
      workMs: 3600,
      pauseMs: 2700,
    },
  },
  {
    instance: { name: 'Ledger', kind: 'RpcServerBatchVse', member: true },
    address: 'RPC/LEDGER/CALLNAT',
    userId: 'NATBATCH',
    workers: 3,
    load: {
      userId: 'FINANCE',
      program: 'POSTING',
      clients: 2,
      minClients: 0,
      workMs: 7500,
      pauseMs: 13_500,
      callsPerConversation: 3,
    },
  },
  {
    address: 'RPC/ARCHIVE/CALLNAT',
    userId: 'ARCHIVE',
    workers: 2,
    load: {
      userId: 'FINANCE',
      program: 'FETCHDOC',
      clients: 1,
      workMs: 4500,
      pauseMs: 36_000,
      callsPerConversation: 3,
    },
  },
];
