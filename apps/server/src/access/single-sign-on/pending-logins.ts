export const LOGIN_LIFETIME_MS = 10 * 60_000;
const MAX_LOGINS = 5000;
const MAX_PER_ADDRESS = 100;

export interface Login {
  state: string;
  nonce: string;
  verifier: string;
  redirectUri: string;
  next: string | undefined;
  /** The value of the cookie that ties the login to the browser that began it. */
  browser: string;
  address: string;
}

/** Sign-ins that wait for the browser to return from the provider. Anyone can begin one, so the oldest are evicted. */
export class PendingLogins {
  readonly #logins = new Map<string, Login & { endsAt: number }>();

  add(login: Login, now = performance.now()): void {
    const all = [...this.#logins.values()];
    const fromSameAddress = all.filter(({ address }) => address === login.address);
    // A client that floods pushes out its own logins, not everyone's.
    const oldest =
      fromSameAddress.length >= MAX_PER_ADDRESS ? fromSameAddress[0] : all.length >= MAX_LOGINS ? all[0] : undefined;
    if (oldest) this.#logins.delete(oldest.state);
    this.#logins.set(login.state, { ...login, endsAt: now + LOGIN_LIFETIME_MS });
  }

  /** Removes and returns a login, but only for the browser that began it. */
  take(state: string, browser: string | undefined, now = performance.now()): Login | null {
    const login = this.#logins.get(state);
    if (!login || login.browser !== browser) return null;
    this.#logins.delete(state);
    return now < login.endsAt ? login : null;
  }
}
