/** ETB_ATMCB: what the broker tells an attach server. Five 32-bit words in host byte order, then the service. */
export interface AttachNotice {
  missed: number;
  servers: number;
  pending: number;
  active: number;
}

const NUMBERS_SIZE = 20;

export function encodeAttachNotice({ missed, servers, pending, active }: AttachNotice, names: string[]): Buffer {
  const numbers = new Uint32Array([0, missed, servers, pending, active]).buffer;
  new Uint16Array(numbers)[0] = 1;
  return Buffer.concat([Buffer.from(numbers), ...names.map((name) => Buffer.from(name.padEnd(32), 'latin1'))]);
}

export function decodeAttachNotice(data: Buffer): AttachNotice {
  const words = new Uint32Array(Uint8Array.from(data.subarray(0, NUMBERS_SIZE)).buffer);
  const [, missed = 0, servers = 0, pending = 0, active = 0] = words;
  return { missed, servers, pending, active };
}
