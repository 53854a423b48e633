import { X509Certificate } from 'node:crypto';
import type { Channel, ChannelSettings } from '@exx/contract';
import { conflict, invalid, notFound } from '../../platform/errors/refusal.ts';
import type { NotificationServices } from './services.ts';

const MAX_CHANNELS = 20;

export interface Target {
  channel: Channel;
  sealedSecret: string;
}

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
function split(given: ChannelSettings, former: Channel | undefined) {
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

export class Channels {
  readonly #services: Pick<NotificationServices, 'store' | 'vault'>;
  #targets: Target[] = [];

  constructor(services: Pick<NotificationServices, 'store' | 'vault'>) {
    this.#services = services;
  }

  async load(): Promise<void> {
    const rows = await this.#services.store.selectFrom('channels').selectAll().orderBy('id').execute();
    this.#targets = rows.map(({ id, settings, sealedSecret }) => ({
      channel: { id, ...JSON.parse(settings) },
      sealedSecret,
    }));
  }

  all(): Target[] {
    return this.#targets;
  }

  get(id: string): Target {
    const target = this.#targets.find(({ channel }) => String(channel.id) === id);
    if (!target) throw notFound('notification channel', id);
    return target;
  }

  async save(given: ChannelSettings, former?: Target): Promise<Channel> {
    const { store, vault } = this.#services;
    if (!former && this.#targets.length >= MAX_CHANNELS) throw conflict(`There are ${MAX_CHANNELS} channels already.`);
    if (this.#targets.some((other) => other !== former && other.channel.name === given.name)) {
      throw invalid({ name: `"${given.name}" is already a channel.` }, 409);
    }
    const { settings, secret } = split(given, former?.channel);
    const sealedSecret = former && secret === undefined ? former.sealedSecret : vault.seal(secret ?? '');
    const row = { settings: JSON.stringify(settings), sealedSecret };
    const { id } = await (former
      ? store.updateTable('channels').set(row).where('id', '=', former.channel.id).returning('id')
      : store.insertInto('channels').values(row).returning('id')
    ).executeTakeFirstOrThrow();
    await this.load();
    return { id, ...settings };
  }

  async remove({ channel }: Target): Promise<void> {
    await this.#services.store.deleteFrom('channels').where('id', '=', channel.id).execute();
    await this.load();
  }
}
