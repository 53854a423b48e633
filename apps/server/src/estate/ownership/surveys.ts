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
  readonly #underWay = new Map<string, Promise<ProcessList | null>>();

  constructor(installations: Installations) {
    super();
    this.#installations = installations;
  }

  /** Null before the first survey, and behind an agent that is too old for one. */
  of(installation: string): ProcessList | null {
    return this.#lists.get(installation) ?? null;
  }

  /** Resolves after a survey that began after this call; concurrent callers share it. */
  async refresh(installation: string, interest: () => SurveyTargets): Promise<ProcessList | null> {
    await this.#underWay.get(installation)?.catch(() => {});
    const survey =
      this.#underWay.get(installation) ??
      this.take(installation, interest())
        .finally(() => this.#underWay.delete(installation))
        .then((list) => {
          this.#lists.set(installation, list);
          this.emit('surveyed', installation);
          return list;
        });
    this.#underWay.set(installation, survey);
    return survey;
  }

  /** A survey that is not kept, as of files that no instance has. */
  async take(installation: string, interest: SurveyTargets): Promise<ProcessList | null> {
    const survey = await this.#installations.host(installation).surveyProcesses({ ...interest, signatures });
    return survey && new ProcessList(survey, interest.files);
  }
}
