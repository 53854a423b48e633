import { Refusal } from '../../platform/errors/refusal.ts';

const PER_ADDRESS = { failures: 10, windowMs: 60_000, wait: 'a minute' };
const PER_USER = { failures: 20, windowMs: 15 * 60_000, wait: 'up to 15 minutes' };
const MAX_TRUSTED_PAIRS = 10_000;

/**
 * Limits failed password attempts for each client address and each user name. An address from which the user has
 * signed in is spared the second limit, so that guesses from elsewhere do not lock the user out.
 */
export class PasswordThrottle {
  readonly #attempts = new Map<string, number>();
  readonly #trustedPairs = new Set<string>();

  /**
   * Counts the attempt as failed before `check` runs, so that parallel guesses cannot exceed the limit. A success is
   * refunded.
   */
  async attempt<Result>(address: string, user: string, check: () => Promise<Result | null>): Promise<Result | null> {
    const name = user.toLowerCase();
    const pair = `${address} ${name}`;
    const limits = [{ ...PER_ADDRESS, key: `address ${address}` }];
    if (!this.#trustedPairs.has(pair)) limits.push({ ...PER_USER, key: `user ${name}` });
    const reached = limits.find(({ key, failures }) => (this.#attempts.get(key) ?? 0) >= failures);
    if (reached) {
      throw new Refusal(429, 'too-many-attempts', `Too many failed attempts. Wait ${reached.wait}, then try again.`);
    }
    const refunds = limits.map(({ key, windowMs }) => this.#charge(key, windowMs));
    const result = await check();
    if (result === null) return null;
    for (const refund of refunds) refund();
    this.#trustedPairs.delete(pair);
    const [oldest = ''] = this.#trustedPairs.add(pair);
    if (this.#trustedPairs.size > MAX_TRUSTED_PAIRS) this.#trustedPairs.delete(oldest);
    return result;
  }

  #charge(key: string, windowMs: number): () => void {
    const refund = () => {
      clearTimeout(expiry);
      this.#count(key, -1);
    };
    const expiry = setTimeout(refund, windowMs).unref();
    this.#count(key, 1);
    return refund;
  }

  #count(key: string, step: number): void {
    const count = (this.#attempts.get(key) ?? 0) + step;
    if (count > 0) this.#attempts.set(key, count);
    else this.#attempts.delete(key);
  }
}
