import type { CisRecord } from '@exx/cis';
import type { ProcessRef } from '@exx/host';
import { conflict, invalid, Refusal } from '../../platform/errors/refusal.ts';
import type { InstanceState } from '../instances/instance-state.ts';
import { processIdOf } from './claims.ts';
import { whyNotProvenStoppedAfterwards } from './doubt.ts';
import { launcherConflict } from './launcher-conflict.ts';
import type { Observation } from './observer.ts';
import { describeServers, groupKeyOf, groupsOf } from './server-groups.ts';
import type { OwnershipServices } from './services.ts';
import { type AskLauncher, Tracking } from './tracking.ts';

/** The processes that a stop has to end, as they were when it began. */
export interface StopTargets {
  processes: ProcessRef[];
  /** Why none of them may be signalled. */
  unproven: string | null;
}

/** The class of the stub's errors for a broker that is down. */
const BROKER_DOWN = '0215';

export const unproven = (detail: string) => new Refusal(409, 'unproven', detail);

/** Stopping it would reach several users, hosts or jobs, for which nobody has vouched. */
export const needsStopChoice = (instance: InstanceState, { servers, vouched }: Observation) =>
  !instance.managed && !vouched && groupsOf(servers).length > 1;

/**
 * The one place that decides what may be done to an instance. The console signals a process, shuts down a server,
 * starts a copy or removes a file only on proof.
 */
export class Ownership {
  readonly tracking: Tracking;
  readonly #parts: OwnershipServices;

  constructor(parts: OwnershipServices, askLauncher: AskLauncher) {
    this.#parts = parts;
    this.tracking = new Tracking(parts, askLauncher);
  }

  of(instance: InstanceState): Observation {
    return this.#parts.monitor.live(instance).observation;
  }

  /** Gathers fresh evidence. The broker comes first, so that the survey holds every process that it names. */
  async examine(instance: InstanceState, { readBroker = true } = {}): Promise<Observation> {
    const { monitor, installations, inventory } = this.#parts;
    const outage = instance.managed && installations.outage(instance.row.installation);
    // While its agent is away, "not running" would be a guess.
    if (outage) throw conflict(outage);
    await inventory.refreshConfig(instance);
    const poller = monitor.pollerOf(instance);
    // A broker that hangs would hold up every step in turn.
    if (readBroker && !poller?.overdue) await poller?.refresh();
    if (instance.managed) {
      await this.tracking.askLauncher(instance);
      await this.tracking.survey(instance.row.installation);
      await this.tracking.takeOver(instance);
    }
    return this.of(instance);
  }

  /** Throws if it has no known process, and something could be it. */
  requireNoDoubt(instance: InstanceState): void {
    const { doubt } = this.of(instance);
    if (doubt) throw unproven(`${instance.row.name} may be running. ${doubt}`);
  }

  /** Throws if its launcher's commands are demonstrably another server's. */
  requireOwnLauncher(instance: InstanceState): void {
    const { poller } = this.of(instance);
    const servers = poller?.current?.serversByAddress.get(instance.address ?? '') ?? [];
    const problem = launcherConflict(this.#parts.observer.evidenceOf(instance, poller), servers);
    if (problem) throw unproven(problem);
  }

  /** Throws what a start would be refused for once the running instance has been stopped. */
  requireNoDoubtAfterStop(instance: InstanceState): void {
    const { poller } = this.of(instance);
    const doubt =
      instance.run && whyNotProvenStoppedAfterwards(this.#parts.observer.evidenceOf(instance, poller), poller);
    if (doubt) throw unproven(`${instance.row.name} was left running, since it could not be started again. ${doubt}`);
  }

  /** The process of a running instance, for whatever is run against it. */
  requireOneProcess(instance: InstanceState): void {
    const pids = this.of(instance).own.programs.map(({ pid }) => pid);
    if (pids.length < 2) return;
    throw unproven(
      `${instance.row.name} runs ${pids.length} times, as processes ${pids.join(', ')}. End all but one first.`,
    );
  }

  /** Throws unless nothing runs with its config file. */
  requireUnusedFile(instance: InstanceState): void {
    const { name } = instance.row;
    const { poller, servers } = this.of(instance);
    const keep = 'Stop it first, or delete the instance and keep its file.';
    if (instance.run) throw conflict(`${name} is running. ${keep}`);
    if (servers.length > 0) throw unproven(`${name} has ${describeServers(servers)} at its broker. ${keep}`);
    this.requireNoDoubt(instance);
    const isDown = poller?.state === 'unreadable' && poller.error?.code?.startsWith(BROKER_DOWN);
    if (poller && !poller.current && !isDown) {
      throw unproven(
        `${name} may be running: ${poller.row.name} cannot be read. Try again when it can, or delete the instance and keep its file.`,
      );
    }
  }

  /** Of an observed instance: the keys of the groups that a stop may reach. `chosen` is the operator's pick. */
  groupsToStop(instance: InstanceState, chosen: string[] | undefined): string[] {
    const observation = this.of(instance);
    const keys = groupsOf(observation.servers).map(({ key }) => key);
    if (observation.shared && keys.length > 0) {
      throw unproven(
        `Its servers cannot be told from another replica's, so none was sent a command. Set the user ID and host name of ${instance.row.name} under Administration.`,
      );
    }
    const unknown = chosen?.find((key) => !keys.includes(key));
    if (unknown) throw invalid({ servers: `${instance.row.name} has no servers "${unknown}" now.` }, 409);
    if (chosen || !needsStopChoice(instance, observation)) return chosen ?? keys;
    const detail = `Stopping ${instance.row.name} would reach ${describeServers(observation.servers)}. Choose which to stop (servers: ${keys.join(', ')}), or set its user ID and host name under Administration.`;
    throw new Refusal(409, 'choose-servers', detail);
  }

  /** The servers that may be sent a shutdown now. Throws if they are only a guess. */
  serversToShutDown(instance: InstanceState, groups: string[]): CisRecord[] {
    const { servers, proven, vouched, shared } = this.of(instance);
    if (!instance.managed) return shared ? [] : servers.filter((server) => groups.includes(groupKeyOf(server)));
    if (servers.length === 0 || proven || vouched) return servers;
    throw unproven(
      shared
        ? "Its servers cannot be told from another replica's, so none was sent a command."
        : 'Its servers are known only by user ID and host, which another replica may share, so none was sent a command.',
    );
  }

  stopTargets(instance: InstanceState): StopTargets {
    const { installations, surveys } = this.#parts;
    const { run, row } = instance;
    const list = surveys.of(row.installation);
    const { own, servers, proven } = this.of(instance);
    if (!run?.process) return { processes: [], unproven: 'Its status command names no process to signal.' };
    if (run.proof === 'guess') {
      const reason = installations.limitation(row.installation) ?? 'Its host has not been surveyed yet.';
      return {
        processes: [run.process],
        unproven: `Process ${run.process.pid} is only guessed to be ${row.name}. ${reason}`,
      };
    }
    const isWholeGroup = run.proof === 'launched' && !own.groupIsShared;
    // A process that was merely found may have children that are none of its business.
    const isServing = (pid: number) =>
      pid === run.process?.pid ||
      list?.program(pid)?.file === list?.realFile(row.configFile) ||
      (proven && servers.some((server) => processIdOf(server) === pid));
    const singles = [...own.family].flatMap((pid) => {
      const process = list?.process(pid);
      const isInGroup = run.proof === 'launched' && process?.group === run.process?.pid;
      const isTarget = process && (isInGroup ? !isWholeGroup : isServing(pid));
      return isTarget ? [{ pid, startTime: process.startTime }] : [];
    });
    return { processes: isWholeGroup || !list ? [run.process, ...singles] : singles, unproven: null };
  }
}
