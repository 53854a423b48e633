import type { AciSession } from '../aci/aci-session.ts';
import { NEWEST_VERSION } from '../codec/codec.ts';
import { CisError } from '../errors/cis-error.ts';
import { type ObjectType, objectTypes } from '../layouts/cis-codes.ts';
import { type StructureName, structures } from '../layouts/structures.ts';
import { VERSION_REFUSED } from './info-reply.ts';
import { type InfoOptions, type InfoResult, requestInfo, type Selection } from './info-request.ts';

/** Sources disagree on the header size of this version, so it is never used. */
const DISPUTED_VERSION = 5;
/** The version that published clients ask an unknown broker for. No fallback goes below it. */
export const BASELINE_VERSION = 8;

export const isVersionRefusal = (error: unknown) =>
  error instanceof CisError && [String(VERSION_REFUSED), '00200190'].includes(error.code ?? '');

interface Fallback {
  version: number;
  why: string;
}

/**
 * The CIS version of each kind of record on one connection. Each starts at the highest that broker and console
 * share, and steps down when its size is not the table's. That can happen at any time, since an empty list shows no size.
 */
export class CisVersions {
  readonly #session: AciSession;
  readonly #offered: number | undefined;
  readonly #shared: number;
  readonly #fallbacks = new Map<StructureName | null, Fallback>();

  /** `offered` is the broker's HIGHEST-CIS-VERSION, if that could be read; `accepted` is one that it has answered at. */
  constructor(session: AciSession, accepted: number, offered: number | undefined) {
    const shared = Math.min(Math.max(offered ?? 0, accepted), NEWEST_VERSION);
    this.#session = session;
    this.#offered = offered;
    this.#shared = shared === DISPUTED_VERSION ? shared - 1 : shared;
  }

  of(objectType: ObjectType): number {
    return this.#fallbackOf(objectType)?.version ?? this.#shared;
  }

  /** Why this type is read at no higher version, as a sentence without names or addresses. */
  reasonFor(objectType: ObjectType): string {
    const fallback = this.#fallbackOf(objectType);
    if (fallback) return fallback.why;
    if (this.#offered === undefined) return "The console could not decode the record that names the broker's highest.";
    if (this.#offered <= this.#shared) return "That is the broker's highest.";
    return this.#offered === DISPUTED_VERSION
      ? 'The broker offers version 5, which the console avoids because sources disagree on its header.'
      : `The broker offers version ${this.#offered}, but the console knows none above ${NEWEST_VERSION}.`;
  }

  /** The version that holds for both BROKER and SERVER records, which status and commands rest on. */
  get overall(): { cisVersion: number; cisVersionReason: string } {
    const lower = this.of('SERVER') < this.of('BROKER') ? 'SERVER' : 'BROKER';
    return { cisVersion: this.of(lower), cisVersionReason: this.reasonFor(lower) };
  }

  async list(objectType: ObjectType, selection: Selection = {}, options?: InfoOptions): Promise<InfoResult> {
    const version = this.of(objectType);
    try {
      return await requestInfo(this.#session, version, objectType, selection, options);
    } catch (error) {
      if (!(error instanceof CisError)) throw error;
      if (error.kind === 'unsupported' && !error.code) {
        throw new CisError('unsupported', `${error.message}. ${this.reasonFor(objectType)}`);
      }
      const { reply } = objectTypes[objectType];
      const hasLower = version > BASELINE_VERSION && reply && structures[reply].sizes[version - 1];
      if (!hasLower || !(error.kind === 'layout' || isVersionRefusal(error))) throw error;
      const why =
        error.kind === 'layout'
          ? `The broker offers version ${version}, but its ${objectType} records then differ in size from the console's table.`
          : `The broker refused to list ${objectType} at version ${version}.`;
      this.#fallbacks.set(reply, { version: version - 1, why: this.#fallbackOf(objectType)?.why ?? why });
      return this.list(objectType, selection, options);
    }
  }

  #fallbackOf(objectType: ObjectType): Fallback | undefined {
    return this.#fallbacks.get(objectTypes[objectType].reply);
  }
}
