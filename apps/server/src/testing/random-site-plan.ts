import { createHash } from 'node:crypto';

/** Picks one of the choices; a choice that is listed twice is twice as likely. */
export type Choose = <Choice>(choices: readonly Choice[]) => Choice;

export function seededChoice(seed: number): Choose {
  let draws = 0;
  return <Choice>(choices: readonly Choice[]) =>
    choices[createHash('sha256').update(`${seed} ${draws++}`).digest().readUInt32BE() % choices.length] as Choice;
}

/**
 * How somebody starts a server on its host. `unrecognised` is another program that names the file, and `invisible`
 * one that does not even do that. Neither is ever hung as well: an invisible process that has not logged on leaves no
 * evidence on the host or at the broker, so no console could avoid starting a second copy.
 */
export type HandStart = 'option' | 'property' | 'default file' | 'wrapper' | 'hung' | 'unrecognised' | 'invisible';
export type Bystander = 'java' | 'java that names the file' | 'tail';

export interface ServerPlan {
  name: string;
  kind: 'RpcServerJava' | 'RpcServerImsConnect' | 'RpcServerC';
  address: string;
  /** Null leaves the kind's default, which its replicas then share. */
  userId: string | null;
  fixedWorkers: boolean;
  /** True if the server's start script does not use `exec`. */
  wrapper: boolean;
  hasTraceCommand: boolean;
  /** `script` is the wrong launcher for a supervised server. */
  launcher: 'script' | 'commands';
  /** `paired` servers come from one script, as `A & exec B`. */
  begins: HandStart | 'stopped' | 'console' | 'supervised' | 'paired';
  adopted: boolean;
  bystander: Bystander | null;
}

export interface SitePlan {
  cisVersion: 8 | 12;
  keepsDeadServers: boolean;
  servers: ServerPlan[];
  /** Workers that belong to no process of the installation. */
  held: { address: string; userId: string } | null;
}

const SHARED_ADDRESS = 'RPC/POOL/CALLNAT';
const SHARED_USER = 'SAME';

export function handStartsOf(kind: ServerPlan['kind']): HandStart[] {
  const ofAnyKind: HandStart[] = ['option', 'wrapper', 'hung', 'unrecognised'];
  if (kind === 'RpcServerC') return [...ofAnyKind, 'invisible'];
  // Without a main class, an IMS server would not fall back on its own file's name.
  return [...ofAnyKind, 'property', 'default file', ...(kind === 'RpcServerJava' ? (['invisible'] as const) : [])];
}

export function planSite(choose: Choose): SitePlan {
  const oneIn = (chances: number) => choose([true, ...Array<boolean>(chances - 1).fill(false)]);
  const kinds = ['RpcServerJava', 'RpcServerImsConnect', 'RpcServerC'] as const;
  const usualKind = choose(kinds);
  const hasPair = oneIn(6);
  const names = ['A', 'B', 'C'].slice(0, choose([2, 3, 3]));
  const servers = names.map((name, index): ServerPlan => {
    const kind = oneIn(5) ? choose(kinds) : usualKind;
    const byHand = () => choose(handStartsOf(kind));
    const alone = choose(['stopped', 'console', 'console', 'supervised', 'supervised', byHand(), byHand(), byHand()]);
    const begins = hasPair && index < 2 ? 'paired' : (alone as ServerPlan['begins']);
    return {
      name,
      kind,
      address: oneIn(6) ? `RPC/${name}/CALLNAT` : SHARED_ADDRESS,
      userId: choose([null, SHARED_USER, SHARED_USER, `USER-${name}`]),
      fixedWorkers: oneIn(2),
      wrapper: begins !== 'supervised' && oneIn(4),
      hasTraceCommand: !oneIn(3),
      launcher: begins === 'supervised' && !oneIn(3) ? 'commands' : 'script',
      begins,
      adopted: index === 0 || begins === 'console' || !oneIn(3),
      bystander: choose([null, null, null, 'java', 'java', 'tail', 'tail', 'java that names the file'] as const),
    };
  });
  const held = oneIn(4) ? { address: SHARED_ADDRESS, userId: choose([SHARED_USER, 'HELD']) } : null;
  return { cisVersion: choose([8, 12] as const), keepsDeadServers: oneIn(2), servers, held };
}
