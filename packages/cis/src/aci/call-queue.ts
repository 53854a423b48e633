import { CisError } from '../errors/cis-error.ts';

const MAX_WAITING = 1000;

/** Runs tasks one after another, in the order of arrival. */
export class CallQueue {
  #last: Promise<unknown> = Promise.resolve();
  #size = 0;

  get idle(): boolean {
    return this.#size === 0;
  }

  async run<T>(task: () => Promise<T>): Promise<T> {
    if (this.#size > MAX_WAITING)
      throw new CisError('busy', `${MAX_WAITING} calls are already waiting for this broker`);
    this.#size++;
    const result = this.#last.then(task).finally(() => this.#size--);
    this.#last = result.catch(() => {});
    return result;
  }
}
