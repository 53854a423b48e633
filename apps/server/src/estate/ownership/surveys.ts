import { EventEmitter } from 'node:events';
import { kinds } from '@exx/config';
import type { ProgramSignature, SurveyQuery } from '@exx/host';
import type { Installations } from '../installations/installations.ts';
import { ProcessList } from './process-list.ts';

const signatures: ProgramSignature[] = Object.values(kinds).flatMap(({ id, program }) =>
  program ? [{ id, ...program }] : [],
);

export type SurveyTargets = Omit<SurveyQuery, 'signatures'>;

/** The latest list of processes on each installation's host. */
export class Surveys extends EventEmitter<{ surveyed: [installation: string] }> {
  readonly #installations: Installations;
  readonly #lists = new Map<string, ProcessList | null>();
  readonly #inFlight = new Map<string, Promise<ProcessList | null>>();

  constructor(installations: Installations) {
    super();
    this.#installations = installations;
  }

  /** Null before the first survey, and behind an agent that is too old for one. */
  of(installation: string): ProcessList | null {
    return this.#lists.get(installation) ?? null;
  }

  /** Resolves after a survey that began after this call; concurrent callers share it. */
  async refresh(installation: string, targets: () => SurveyTargets): Promise<ProcessList | null> {
    await this.#inFlight.get(installation)?.catch(() => {});
    const survey =
      this.#inFlight.get(installation) ??
      this.take(installation, targets())
        .finally(() => this.#inFlight.delete(installation))
        .then((list) => {
          this.#lists.set(installation, list);
          this.emit('surveyed', installation);
          return list;
        });
    this.#inFlight.set(installation, survey);
    return survey;
  }

  /** Takes a survey without keeping it, for example to ask about files that belong to no instance. */
  async take(installation: string, targets: SurveyTargets): Promise<ProcessList | null> {
    const survey = await this.#installations.host(installation).surveyProcesses({ ...targets, signatures });
    return survey && new ProcessList(survey, targets.files);
  }
}
