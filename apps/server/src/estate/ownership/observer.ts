import type { CisRecord } from '@exx/cis';
import { parseBrokerId } from '@exx/config';
import type { Poller } from '../brokers/poller.ts';
import type { Installations } from '../installations/installations.ts';
import type { InstanceState } from '../instances/instance-state.ts';
import { attribute, NO_SHARE, type Share, unclaimedOf } from './attribution.ts';
import { type BrokerIdentity, brokerIdentityOf } from './broker-identity.ts';
import { claimOf, type Evidence, hostsOf, isVouched, serversInDoubt } from './claims.ts';
import { whyNotProvenStopped } from './doubt.ts';
import { hostNames } from './hosts.ts';
import { type OwnProcesses, ownProcessesOf } from './own-processes.ts';
import type { ProcessList } from './process-list.ts';
import type { Surveys } from './surveys.ts';

/** What belongs to one instance, by the last reading of its broker and the last survey of its host. */
export interface Observation extends Share {
  poller: Poller | undefined;
  /** An administrator has vouched for the guess, and nothing speaks against it. */
  vouched: boolean;
  /** Servers of its service that no running instance accounts for. */
  unclaimed: CisRecord[];
  own: OwnProcesses;
  /** Set if it has no known process, and yet cannot be called stopped. */
  doubt: string | null;
  /** Of a broker instance: whether the broker that was last read is this one. */
  identity?: BrokerIdentity;
}

/** Weighs the evidence. It reads only what is in memory, so every poll can afford it. */
export class Observer {
  readonly #installations: Installations;
  readonly #surveys: Surveys;
  readonly #weighed = new WeakMap<
    InstanceState,
    { from: [ProcessList | null, InstanceState['run'], string | null]; own: OwnProcesses }
  >();

  constructor(installations: Installations, surveys: Surveys) {
    this.#installations = installations;
    this.#surveys = surveys;
  }

  evidenceOf(instance: InstanceState, poller: Poller | undefined): Evidence {
    const { row, managed } = instance;
    const list = managed ? this.#surveys.of(row.installation) : null;
    const own = this.#ownProcesses(instance, list);
    if (!managed && row.hostName === null) return { instance: instance, hosts: null, brokerHost: [], list, own };
    const brokerHost = poller ? this.#brokerHost(poller) : [];
    const machine = managed ? this.#machine(this.#installations.get(row.installation).host) : [];
    return { instance: instance, hosts: hostsOf(instance, machine, brokerHost, own), brokerHost, list, own };
  }

  rootOf({ row }: InstanceState): string {
    return this.#installations.get(row.installation).root ?? '/';
  }

  /** One observation for each of a service's replicas, since each one's figures depend on the others'. */
  observe(replicas: InstanceState[], poller: Poller | undefined): Observation[] {
    const servers = poller?.snapshot?.serversByAddress.get(replicas[0]?.address ?? '') ?? [];
    const all = replicas.map((instance) => this.evidenceOf(instance, poller));
    const claimants = all.filter(({ instance }) => instance.run || !instance.managed);
    const shares = attribute(claimants.map(claimOf), servers);
    const unclaimed = unclaimedOf(servers, shares);
    // Observing a server says nothing of whose it is, and an overfull guess hides a stranger.
    const explained = () => shares.filter((share, index) => claimants[index]?.instance.managed && !share.overfull);

    return all.map((evidence) => {
      const { instance, own } = evidence;
      const share = shares[claimants.indexOf(evidence)];
      const record = instance.controlMode === 'broker' ? poller?.snapshot?.broker : undefined;
      const identity = record && brokerIdentityOf(evidence, record, this.rootOf(instance));
      const inDoubt = share ? [] : serversInDoubt(evidence, unclaimedOf(servers, explained()), servers);
      const { servers: its, proven, shared, overfull, mayBeMissing } = share ?? NO_SHARE;
      // No spreads: a plain literal is several times faster, and this runs for every instance at every reading.
      return {
        servers: its,
        proven,
        shared,
        overfull,
        mayBeMissing,
        poller,
        vouched: !proven && !shared && isVouched(instance),
        unclaimed,
        own,
        doubt: share ? null : whyNotProvenStopped(evidence, poller, { servers: inDoubt, identity }),
        identity,
      };
    });
  }

  #ownProcesses(instance: InstanceState, list: ProcessList | null): OwnProcesses {
    const { run, address } = instance;
    const last = this.#weighed.get(instance);
    if (last && last.from[0] === list && last.from[1] === run && last.from[2] === address) return last.own;
    const own = ownProcessesOf(instance, list);
    this.#weighed.set(instance, { from: [list, run, address], own });
    return own;
  }

  /** The mark lets a machine that calls itself localhost match itself. */
  #machine(host: string): string[] {
    return [`@${host}`.toLowerCase(), ...hostNames(this.#installations.namesOfHost(host))];
  }

  /** By its own word. A loopback broker ID may be the near end of a tunnel, so it counts only where there is none. */
  #brokerHost({ row, snapshot }: Poller): string[] {
    const reported = hostNames([snapshot?.broker['HOST-NAME']]);
    if (reported.length > 0) return reported;
    return hostNames([parseBrokerId(row.brokerId)?.host], this.#machine(row.agent ?? 'local'));
  }
}
