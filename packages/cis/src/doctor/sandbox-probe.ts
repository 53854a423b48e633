import { aciCall } from '../aci/aci-call.ts';
import { SandboxTransport } from '../transport/sandbox-transport.ts';

const TIMEOUT_MS = 3000;

/** Sends one call without a user or password. The transport refuses any address but loopback. */
export async function answersAsSandbox(brokerId: string): Promise<boolean> {
  const transport = new SandboxTransport(brokerId);
  try {
    await transport.open();
    const { data } = await aciCall(transport, 2, 'VERSION', { receiveLength: 256, timeoutMs: TIMEOUT_MS });
    return /sandbox/i.test(data.toString('latin1'));
  } catch {
    return false;
  } finally {
    await transport.close();
  }
}
