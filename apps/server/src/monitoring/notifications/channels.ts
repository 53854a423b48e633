import { X509Certificate } from 'node:crypto';
import type { Channel, ChannelSettings } from '@exx/contract';
import { conflict, invalid, notFound } from '../../platform/errors/refusal.ts';
import type { Vault } from '../../platform/secrets/vault.ts';
import { ChannelStore, type StoredChannel } from './channel-store.ts';
import type { NotificationServices } from './services.ts';

const MAX_CHANNELS = 20;

function checkUrl(url: string): string {
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return url;
  throw invalid({ url: 'Enter the full URL, beginning with https:// or http://.' });
}

function checkCertificate(pem: string): void {
  try {
    if (pem) new X509Certificate(pem);
  } catch {
    throw invalid({ certificate: 'Paste a certificate in PEM form, from BEGIN CERTIFICATE to END CERTIFICATE.' });
  }
}

/** Splits off the secret, which is undefined where the stored one stays. */
function splitSecret(given: ChannelSettings, former: Channel | undefined) {
  if (given.type !== 'smtp') {
    const { url, ...settings } = given;
    return { settings, secret: url === undefined && former && former.type !== 'smtp' ? url : checkUrl(url ?? '') };
  }
  const { password, ...settings } = given;
  checkCertificate(given.certificate);
  if (!given.user) return { settings, secret: '' };
  if (given.security === 'none') throw invalid({ security: 'A password is sent only over TLS or STARTTLS.' });
  // Otherwise the stored password could be had by naming another server.
  const same = former?.type === 'smtp' && (['host', 'port', 'user'] as const).every((f) => former[f] === given[f]);
  if (password || (same && password === undefined)) return { settings, secret: password };
  throw invalid({ password: 'Enter the password. A stored one is kept only for the same server and user.' });
}

type ChannelServices = Pick<NotificationServices, 'store' | 'vault'>;

/** Returns every channel's webhook URL or mail password in clear, so that a support bundle can redact them. */
export async function channelSecrets({ store, vault }: ChannelServices): Promise<string[]> {
  return (await new ChannelStore(store).list()).map(({ sealedSecret }) => vault.open(sealedSecret));
}

export class Channels {
  readonly #store: ChannelStore;
  readonly #vault: Vault;
  #channels: StoredChannel[] = [];

  constructor({ store, vault }: ChannelServices) {
    this.#store = new ChannelStore(store);
    this.#vault = vault;
  }

  async load(): Promise<void> {
    this.#channels = await this.#store.list();
  }

  all(): StoredChannel[] {
    return this.#channels;
  }

  get(id: string): StoredChannel {
    const stored = this.#channels.find(({ channel }) => String(channel.id) === id);
    if (!stored) throw notFound('notification channel', id);
    return stored;
  }

  async save(given: ChannelSettings, former?: StoredChannel): Promise<Channel> {
    if (!former && this.#channels.length >= MAX_CHANNELS) throw conflict(`There are ${MAX_CHANNELS} channels already.`);
    if (this.#channels.some((other) => other !== former && other.channel.name === given.name)) {
      throw invalid({ name: `"${given.name}" is already a channel.` }, 409);
    }
    const { settings, secret } = splitSecret(given, former?.channel);
    const sealedSecret = former && secret === undefined ? former.sealedSecret : this.#vault.seal(secret ?? '');
    const id = await this.#store.save(former?.channel.id, settings, sealedSecret);
    await this.load();
    return { id, ...settings };
  }

  async remove({ channel }: StoredChannel): Promise<void> {
    await this.#store.remove(channel.id);
    await this.load();
  }
}
