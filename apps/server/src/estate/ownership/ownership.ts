import type { CisRecord } from '@exx/cis';
import type { ProcessRef } from '@exx/host';
import { conflict, invalid, Refusal } from '../../platform/errors/refusal.ts';
import type { Entry } from '../instances/entry.ts';
import type { Estate } from '../../app/services.ts';
import { processIdOf } from './claims.ts';
import type { Observation } from './observer.ts';
import { describeServers, groupKeyOf, groupsOf } from './server-groups.ts';
import { type AskLauncher, launcherConflict, Tracking } from './tracking.ts';

type Parts = ConstructorParameters<typeof Tracking>[0];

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
export const mustChoose = (entry: Entry, { servers, vouched }: Observation) =>
  !entry.managed && !vouched && groupsOf(servers).length > 1;

/**
 * The one place that decides what may be done to an instance. The console signals a process, shuts down a server,
 * starts a copy or removes a file only on proof.
 */
export class Ownership {
  readonly tracking: Tracking;
  readonly #parts: Parts;

  constructor(parts: Pick<Estate, keyof Parts>, askLauncher: AskLauncher) {
    this.#parts = parts;
    this.tracking = new Tracking(parts, askLauncher);
  }

  of(entry: Entry): Observation {
    return this.#parts.monitor.live(entry).observation;
  }

  /** Gathers fresh evidence. The broker comes first, so that the survey holds every process that it names. */
  async examine(entry: Entry, { readBroker = true } = {}): Promise<Observation> {
    const { monitor, installations, inventory } = this.#parts;
    const outage = entry.managed && installations.outage(entry.row.installation);
    // While its agent is away, "not running" would be a guess.
    if (outage) throw conflict(outage);
    await inventory.refreshConfig(entry);
    const poller = monitor.pollerOf(entry);
    // A broker that hangs would hold up every step in turn.
    if (readBroker && !poller?.overdue) await poller?.refresh();
    if (entry.managed) {
      await this.tracking.askLauncher(entry);
      await this.tracking.survey(entry.row.installation);
      await this.tracking.takeOver(entry);
    }
    return this.of(entry);
  }

  /** Throws if it has no known process, and something could be it. */
  requireNoDoubt(entry: Entry): void {
    const { doubt } = this.of(entry);
    if (doubt) throw unproven(`${entry.row.name} may be running. ${doubt}`);
  }

  /** Throws if its launcher's commands are demonstrably another server's. */
  requireOwnLauncher(entry: Entry): void {
    const problem = launcherConflict(entry, this.#parts.surveys.of(entry.row.installation));
    if (problem) throw unproven(problem);
  }

  /** The process of a running instance, for whatever is run against it. */
  requireOneProcess(entry: Entry): void {
    const pids = this.of(entry).own.programs.map(({ pid }) => pid);
    if (pids.length < 2) return;
    throw unproven(
      `${entry.row.name} runs ${pids.length} times, as processes ${pids.join(', ')}. End all but one first.`,
    );
  }

  /** Throws unless nothing runs with its config file. */
  requireUnusedFile(entry: Entry): void {
    const { name } = entry.row;
    const { poller, servers } = this.of(entry);
    const keep = 'Stop it first, or delete the instance and keep its file.';
    if (entry.run) throw conflict(`${name} is running. ${keep}`);
    if (servers.length > 0) throw unproven(`${name} has ${describeServers(servers)} at its broker. ${keep}`);
    this.requireNoDoubt(entry);
    const isDown = poller?.state === 'unreadable' && poller.error?.code?.startsWith(BROKER_DOWN);
    if (poller && !poller.current && !isDown) {
      throw unproven(
        `${name} may be running: ${poller.row.name} cannot be read. Try again when it can, or delete the instance and keep its file.`,
      );
    }
  }

  /** Of an observed instance: the keys of the groups that a stop may reach. `chosen` is the operator's pick. */
  groupsToStop(entry: Entry, chosen: string[] | undefined): string[] {
    const observation = this.of(entry);
    const keys = groupsOf(observation.servers).map(({ key }) => key);
    if (observation.shared && keys.length > 0) {
      throw unproven(
        `Its servers cannot be told from another replica's, so none was sent a command. Set the user ID and host name of ${entry.row.name} under Administration.`,
      );
    }
    const unknown = chosen?.find((key) => !keys.includes(key));
    if (unknown) throw invalid({ servers: `${entry.row.name} has no servers "${unknown}" now.` }, 409);
    if (chosen || !mustChoose(entry, observation)) return chosen ?? keys;
    const detail = `Stopping ${entry.row.name} would reach ${describeServers(observation.servers)}. Choose which to stop (servers: ${keys.join(', ')}), or set its user ID and host name under Administration.`;
    throw new Refusal(409, 'choose-servers', detail);
  }

  /** The servers that may be sent a shutdown now. Throws if they are only a guess. */
  serversToShutDown(entry: Entry, groups: string[]): CisRecord[] {
    const { servers, proven, vouched, shared } = this.of(entry);
    if (!entry.managed) return shared ? [] : servers.filter((server) => groups.includes(groupKeyOf(server)));
    if (servers.length === 0 || proven || vouched) return servers;
    throw unproven(
      shared
        ? "Its servers cannot be told from another replica's, so none was sent a command."
        : 'Its servers are known only by user ID and host, which another replica may share, so none was sent a command.',
    );
  }

  stopTargets(entry: Entry): StopTargets {
    const { installations, surveys } = this.#parts;
    const { run, row } = entry;
    const list = surveys.of(row.installation);
    const { own, servers, proven } = this.of(entry);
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
