import type { Response } from 'express';
import {
  isVisible,
  type VisibleInstallations,
  visibleInstallationsOf,
} from '../../access/auth/visible-installations.ts';
import type { InstanceState } from '../../estate/instances/instance-state.ts';
import { sendZip } from '../../operations/log-search/zip.ts';
import type { Feature } from '../../platform/feature.ts';
import { bundleContents } from './contents.ts';
import { knownSecrets } from './known-secrets.ts';
import { createRedactor } from './redactor.ts';
import type { SupportBundleServices } from './services.ts';

export const supportBundleFeature: Feature<SupportBundleServices> = (services) => {
  const { inventory } = services;

  async function send(response: Response, visible: VisibleInstallations, only?: InstanceState): Promise<void> {
    const instances = only ? [only] : inventory.all().filter(({ ref }) => isVisible(visible, ref.installation));
    for (const instance of instances) if (instance.managed) await inventory.refreshConfig(instance);
    const redact = createRedactor(await knownSecrets(services, instances));
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
    await sendZip(
      response,
      `support-${only?.ref.id ?? 'console'}-${time}`,
      bundleContents(services, redact, visible, only),
    );
  }

  return {
    routes: {
      'GET /support-bundle': ({ response, caller }) => send(response, visibleInstallationsOf(caller, 'operator')),
      'GET /instances/:installation/:id/support-bundle': ({ params, response, caller }) =>
        send(response, visibleInstallationsOf(caller), inventory.get(params)),
    },
  };
};
