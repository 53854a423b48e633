import { randomUUID } from 'node:crypto';
import { dirname, join, resolve } from 'node:path';
import { GUARDED_USERS } from '../broker/broker-program.ts';
import { startLoad } from '../clients/load.ts';
import {
  addBroker,
  addServer,
  BIN_FOLDER,
  createInstallation,
  siteCopies,
  writeOnce,
} from '../installation/installation.ts';
import { brokerScript, writeScript } from '../installation/scripts.ts';
import { keepBacklog } from './backlog.ts';
import { chooseBrokerPort } from './broker-port.ts';
import { definitions, GUARDED_USER, mainframeServices, managedServices } from './estate.ts';
import { layOutInterfaces } from './interfaces.ts';
import { layOutMainframeService, runMainframeService } from './mainframe.ts';

const FOREGROUND_BROKER = `${BIN_FOLDER}/etbnuc.exxc.sh`;

/** In older demo folders the vendor's scripts took a config file. Instances that were given one need these instead. */
const scriptReplacements = new Map([
  [`${BIN_FOLDER}/etbstart`, FOREGROUND_BROKER],
  ...siteCopies.map(({ script, copy }) => [script, copy] as const),
]);

/** Makes `folder` an installation. Its broker and servers are for a console to start. */
export async function layOutDemo(folder: string) {
  const root = resolve(folder);
  const port = await chooseBrokerPort(root);
  const brokerId = `127.0.0.1:${port}`;
  await createInstallation(root);
  const broker = await addBroker(root, { port, endWithParent: true, definitions });
  await writeScript(join(root, FOREGROUND_BROKER), brokerScript(root, { endWithParent: true }));
  const passwords = JSON.stringify({ [GUARDED_USER]: randomUUID().slice(0, 8) });
  await writeOnce(join(root, dirname(broker.configFile), GUARDED_USERS), passwords);
  const servers = await Promise.all(managedServices.map((server) => addServer(root, { ...server, brokerId })));
  await layOutInterfaces(root);
  const observed = (
    await Promise.all(mainframeServices.map((service) => layOutMainframeService(root, service, brokerId)))
  ).flat();

  /** Runs the clients and the observed services in this process, and returns the function that ends them. */
  function startTraffic(): () => Promise<void> {
    const ending = new AbortController();
    const mainframeServers = mainframeServices.map((service) =>
      runMainframeService(root, service, brokerId, ending.signal),
    );
    const loads = [...managedServices, ...mainframeServices].flatMap(({ address, load }) =>
      load ? [startLoad({ ...load, brokerId, address })] : [],
    );
    const backlog = keepBacklog(brokerId, ending.signal);
    return async () => {
      ending.abort();
      await Promise.all([backlog, ...mainframeServers, ...loads.map((load) => load.stop())]);
    };
  }

  return { brokerId, broker, servers, observed, scriptReplacements, startTraffic };
}
