import type { Command } from 'commander';
import { getData, listTypes, updateData } from './configuration.ts';
import { commandGroup } from './flags.ts';
import { createInstances, deleteInstances } from './instances.ts';
import { getState, listComponents } from './inventory.ts';
import { listJobs } from './jobs.ts';
import { lifecycleCommands } from './lifecycle.ts';
import { getLogs, listLogs } from './logs.ts';
import { administerComponent } from './trace.ts';

export const sagccCommands = (): Command[] => [
  commandGroup(
    'list',
    'List components, configuration types, logs or jobs',
    commandGroup('inventory', 'List what is installed', listComponents()),
    commandGroup('configuration', 'List what can be configured', listTypes()),
    commandGroup('diagnostics', 'List log files', listLogs()),
    commandGroup('jobmanager', 'List or follow jobs', listJobs()),
  ),
  commandGroup(
    'get',
    "Print a component's configuration, state or logs",
    commandGroup('configuration', 'Print settings or a config file', getData()),
    commandGroup('monitoring', 'Show status and KPIs', getState()),
    commandGroup('diagnostics', 'Print or export logs', getLogs()),
  ),
  commandGroup(
    'update',
    "Change a component's configuration",
    commandGroup('configuration', 'Save settings or a config file', updateData()),
  ),
  commandGroup(
    'exec',
    'Start, stop, restart or trace a component',
    commandGroup('lifecycle', 'Start, stop or restart', ...lifecycleCommands()),
    commandGroup('administration', 'Trace a running server', administerComponent()),
  ),
  commandGroup('create', 'Create an RPC server or broker', createInstances()),
  commandGroup('delete', 'Delete an RPC server or broker', deleteInstances()),
];
