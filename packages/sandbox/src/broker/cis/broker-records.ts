import { statSync } from 'node:fs';
import { availableParallelism, hostname, type } from 'node:os';
import { getHeapSpaceStatistics } from 'node:v8';
import { MAX_FRAME_BYTES, NEWEST_VERSION, type Values } from '@exx/cis';
import { licenseExpiry, PRODUCT_VERSION } from '../../shared/product.ts';
import { SHORT_BUFFER_SIZE } from '../core/queues.ts';
import type { Broker } from '../core/state.ts';
import { facilityFields } from './facility-records.ts';
import { secondsSince, unixTime, wrappedCounter } from './reply.ts';

const WORKER_ACTIVE = 2;

/** A broker reports a limit that is not set as 0. */
export const reportedLimit = (value: number) => (Number.isFinite(value) ? value : 0);

function sharedFigures({ attributes, services, clients, servers, buffers, conversationsHigh }: Broker) {
  return {
    'SERVICE-ACT': services.size,
    'NUM-CLIENT': reportedLimit(attributes.clients),
    'CLIENT-ACT': clients.size,
    'CLIENT-HIGH': clients.high,
    'NUM-SERVER': reportedLimit(attributes.servers),
    'SERVER-ACT': servers.size,
    'SERVER-HIGH': servers.high,
    'NUM-CONV': reportedLimit(attributes.conversations),
    'CONV-HIGH': conversationsHigh,
    'LONG-ACT': buffers.long.size,
    'LONG-HIGH': buffers.long.high,
    'SHORT-ACT': buffers.short.size,
    'SHORT-HIGH': buffers.short.high,
  };
}

export const statisticsRecord = (broker: Broker): Values<'INFO_STATISTICS'> => ({
  ...sharedFigures(broker),
  'CONV-ACT': broker.conversations.size,
});

export function brokerRecord(broker: Broker): Values<'INFO_BKR'> {
  const { attributes, files } = broker;
  const defaults = attributes.internalService;
  const { user, system } = process.cpuUsage();
  const cpu = user + system;
  return {
    ...sharedFigures(broker),
    ...facilityFields(broker),
    PLATFORM: type().slice(0, 8),
    RUNTIME: secondsSince(broker.started),
    'NUM-WORKER-ACT': 1,
    'SHORT-SIZE': SHORT_BUFFER_SIZE,
    'TRACE-LEVEL': broker.traceLevel,
    LMAXUOWS: attributes.units,
    LMAXUOWMSG: defaults.unitMessages,
    LUWTIME: defaults.unitLifetime,
    LMAXMSGSIZE: MAX_FRAME_BYTES,
    LTOTALUOWS: broker.activeUnits.size,
    CUWSTATP: defaults.statusMultiplier,
    CDEFERRED: Number(defaults.deferred),
    CPLATNAME: `Sandbox on ${type()}`,
    'HIGHEST-API-VERSION': NEWEST_VERSION,
    'HIGHEST-CIS-VERSION': broker.cisVersion,
    'ATTACH-MGRS-ACT': [...broker.services.values()].reduce((sum, { attachServers }) => sum + attachServers.size, 0),
    'LUWSTAT-ADD-TIME': defaults.statusLifetime,
    'PRODUCT-VERSION': PRODUCT_VERSION,
    'LICENSE-EXPIRATION-DATE': licenseExpiry(),
    'SECURITY-TYPE': Number(!!broker.users),
    'NUM-FREE-CCB': reportedLimit(attributes.conversations - broker.conversations.size),
    'ATTRIBUTE-FILE-NAME': files?.attributes.slice(-256),
    'LOG-FILE-NAME': files?.log.slice(-256),
    'LOG-FILE-SIZE': files && statSync(files.log, { throwIfNoEntry: false })?.size,
    'RUN-MODE': 'STANDARD',
    'CLIENT-NONACT': attributes.clientNonActivity,
    'TOTAL-STORAGE-ALLOCATED': process.memoryUsage.rss(),
    'TOTAL-STORAGE-ALLOCATED-HIGH': highestMemory(),
    'BROKER-ID': attributes.name,
    'HOST-NAME': hostname(),
    CAUTOLOGON: Number(attributes.autologon),
    'CDYNAMIC-MEMORY-MANAGEMENT': 1,
    'CDYNAMIC-WORKER-MANAGEMENT': Number(broker.dynamicWorkers),
    'CTRANSPORT-TCP': 1,
    'NTRAP-ERROR': reportedLimit(broker.trapError),
    'CPU-USED-IN-SECONDS': Math.floor(cpu / 1e6),
    'CPU-USED-REST-IN-MICROSECONDS': cpu % 1e6,
    'CPU-USED-PERCENTAGE': Math.round(cpu / 1e4 / process.uptime() / availableParallelism()),
    'PROCESS-ID': String(process.pid),
  };
}

const highestMemory = () => Math.max(process.memoryUsage.rss(), process.resourceUsage().maxRSS * 1024);

/** The event loop is the broker's one worker, and it is active whenever it answers. */
export const workerRecord = (broker: Broker): Values<'INFO_WKR'> => ({
  'WORKER-ID': 1,
  'WORKER-STAT': WORKER_ACTIVE,
  'CALL-SUM': wrappedCounter(broker, broker.counters.calls),
  'IDLE-SUM': secondsSince(broker.started + broker.counters.busyMs),
});

export const workerUsageRecord = ({ started }: Broker): Values<'INFO_WORKER_USAGE'> => ({
  'WORKER-MAX-ATTRIBUTE': 1,
  'WORKER-MIN-ATTRIBUTE': 1,
  'LAST-START-TIME': unixTime(started),
  'WORKER-HIGH': 1,
  'WORKER-LOW': 1,
});

/** Each space of the JavaScript heap counts as a pool, and so does the memory of all buffers. */
export function poolRecord(): Values<'INFO_POOL_USAGE'> {
  const spaces = getHeapSpaceStatistics().flatMap(({ space_size }) => space_size || []);
  const heap = spaces.reduce((sum, size) => sum + size, 0);
  const buffers = process.memoryUsage().arrayBuffers;
  return {
    'TOTAL-NUM-POOLS': spaces.length + 1,
    'TOTAL-STORAGE-ALLOCATED': heap + buffers,
    'HEAP-NUM-POOLS': spaces.length,
    'HEAP-SIZE-ALL-POOLS': heap,
    'HEAP-SIZE-ONE-POOL': Math.round(heap / spaces.length),
    'COM-BUFFER-NUM-POOLS': 1,
    'COM-BUFFER-SIZE-ALL-POOLS': buffers,
    'COM-BUFFER-SIZE-ONE-POOL': buffers,
  };
}

/** Entries are allocated as they are needed, so the high-water mark stands for what is allocated. */
export function resourceRecord(broker: Broker): Values<'INFO_RESOURCE_USAGE'> {
  const { heapTotal, heapUsed, rss } = process.memoryUsage();
  const { long, short } = broker.buffers;
  const resources: Record<string, [used: number, allocated?: number]> = {
    'CMDLOG-FILTER-ENTRIES': [broker.commandLog.filters.size],
    'CONNECTION-ENTRIES': [broker.connections.size],
    'CONVERSATION-ENTRIES': [broker.conversations.size, broker.conversationsHigh],
    'HEAP-BYTES': [heapUsed, Math.max(heapUsed, heapTotal)],
    'MSG-BUFFER-LONG': [long.size, long.high],
    'MSG-BUFFER-SHORT': [short.size, short.high],
    'PARTICIPANT-ENTRIES': [broker.participants.size],
    'SERVICE-ENTRIES': [broker.services.size],
    'UOW-ENTRIES': [broker.units.size],
  };
  const triplets = Object.entries(resources).flatMap(([name, [used, allocated = used]]) => [
    [`${name}-ALLOCATED`, allocated],
    [`${name}-FREE`, allocated - used],
    [`${name}-USED`, used],
  ]);
  return {
    'TOTAL-STORAGE-ALLOCATED': rss,
    'TOTAL-STORAGE-ALLOCATED-HIGH': highestMemory(),
    ...Object.fromEntries(triplets),
  };
}
