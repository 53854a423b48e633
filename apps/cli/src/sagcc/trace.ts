import { ApiError, type Client, type Instance, type InstanceRef, type TraceState } from '@exx/contract';
import { connect } from '../remote/connect.ts';
import { ExitError, exitCodes } from '../remote/exit.ts';
import { parseChoice } from '../remote/suggest.ts';
import { findComponent, toInstanceRef } from './components.ts';
import { EXAMPLE_COMPONENT, leafCommand, type SagccFlags, secondsFrom, withComponentArguments } from './flags.ts';
import { jobResult, readJobs } from './jobs.ts';
import { parseAssignments } from './parameters.ts';
import { type CommandResult, printResult } from './print-result.ts';

const TRACE = '/instances/:installation/:id/trace';

type TraceFlags = SagccFlags & { seconds: number; restart?: boolean };

function traceResult(level: unknown, configured: unknown, revertAt = ''): CommandResult {
  const row = { tracelevel: String(level ?? ''), configured: String(configured ?? ''), revertAt };
  const content = { element: 'trace', columns: Object.keys(row), rows: [row], single: true };
  return { content, matchText: row.tracelevel };
}

const resultOf = ({ temporary, configuredLevel }: TraceState) =>
  traceResult(temporary?.level ?? configuredLevel, configuredLevel, temporary?.revertAt);

/** Going back to the configured level ends the temporary trace. */
async function setLevel(api: Client, params: InstanceRef, level: number, { seconds, restart }: TraceFlags) {
  const state = await api(`GET ${TRACE}`, { params });
  if (level === state.configuredLevel) {
    return state.temporary ? api(`DELETE ${TRACE}`, { params }) : { ...state, job: null };
  }
  const body = { level, seconds: Math.ceil(seconds), restart };
  return api(`PUT ${TRACE}`, { params, body }).catch((error: unknown) => {
    if (!(error instanceof ApiError && error.problem.code === 'restart-required')) throw error;
    throw new ExitError(exitCodes.refused, `${params.id} must restart for this, and again to revert. Add --restart.`);
  });
}

// A broker is traced through CIS, and reports its own level.

function brokerOf({ id, broker }: Instance) {
  if (broker === null)
    throw new ExitError(exitCodes.refused, `The console has no connection to ${id}. Add its broker.`);
  return { broker };
}

async function readBrokerTrace(api: Client, instance: Instance) {
  const params = brokerOf(instance);
  const { items } = await api('GET /brokers/:broker/objects/:type', {
    params: { ...params, type: 'BROKER' },
    query: { fresh: 'true' },
  });
  const traces = await api('GET /brokers/:broker/traces', { params });
  return { level: items[0]?.['TRACE-LEVEL'], temporary: traces.items.find(({ object }) => object === 'BROKER') };
}

async function setBrokerTrace(api: Client, instance: Instance, level: number, seconds: number): Promise<void> {
  const change = level === 0 ? { command: 'TRACE-OFF' } : { command: 'TRACE-ON', option: `TR_LEVEL${level}`, seconds };
  await api('POST /brokers/:broker/commands', { params: brokerOf(instance), body: { object: 'BROKER', ...change } });
}

export const administerComponent = () =>
  withComponentArguments(
    leafCommand('component', 'Show or temporarily change the trace level of a running server or broker', [
      `exec administration component ${EXAMPLE_COMPONENT} Trace update tracelevel=2 -f json`,
      `exec administration component ${EXAMPLE_COMPONENT} Trace load 'tracelevel=?' -f xml`,
    ]),
  )
    .argument('<subject>', 'Trace')
    .argument('<action>', 'load or update')
    .argument('[parameters...]', 'tracelevel=N')
    .option('--seconds <seconds>', 'when the level reverts', secondsFrom(1), 3600)
    .option('--restart', 'accept a restart, where the level cannot be changed in place')
    .action(async (node: string, id: string, subject: string, word: string, words: string[], flags: TraceFlags) => {
      parseChoice('subject', subject, ['Trace']);
      const loads = parseChoice('action', word, ['load', 'update']) === 'load';
      const given = Object.entries(parseAssignments(words));
      for (const [name] of given) parseChoice('parameter', name, ['tracelevel']);
      const level = given[0]?.[1] ?? '';
      if (!loads && !/^\d{1,2}$/.test(level)) throw new Error('Give the level as a number, such as tracelevel=2.');
      const { api } = connect();
      const instance = await findComponent(api, node, id);
      const params = toInstanceRef(instance);
      if (instance.status === 'STOPPED' || instance.status === 'FAILED') {
        throw new ExitError(exitCodes.refused, `${id} is not running. Its configured level is in the type TRACE.`);
      }
      if (instance.kind === 'Broker') {
        if (!loads) await setBrokerTrace(api, instance, Number(level), Math.ceil(flags.seconds));
        return printResult(flags, async () => {
          const { level: current, temporary } = await readBrokerTrace(api, instance);
          const { configuredLevel } = await api(`GET ${TRACE}`, { params });
          return traceResult(current, configuredLevel, temporary?.revertAt);
        });
      }
      if (loads) return printResult(flags, async () => resultOf(await api(`GET ${TRACE}`, { params })));
      const { job, ...state } = await setLevel(api, params, Number(level), flags);
      if (job) return printResult(flags, async () => jobResult(await readJobs(api, [job])));
      await printResult(flags, () => resultOf(state), { final: true });
    });
