/** The one answer that a transport is waiting for. */
export class PendingReply<T> {
  #waiting: { resolve(value: T): void; reject(error: Error): void; timer: NodeJS.Timeout } | undefined;

  wait(timeoutMs: number, onTimeout: () => void): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#waiting = { resolve, reject, timer: setTimeout(onTimeout, timeoutMs) };
    });
  }

  resolve(value: T): void {
    this.#take()?.resolve(value);
  }

  reject(error: Error): void {
    this.#take()?.reject(error);
  }

  #take() {
    const waiting = this.#waiting;
    clearTimeout(waiting?.timer);
    this.#waiting = undefined;
    return waiting;
  }
}
