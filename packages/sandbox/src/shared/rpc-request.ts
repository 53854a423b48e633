const MAX_WORK_MS = 600_000;
const REQUEST = /^(?:([\w-]{1,32})\/)?([\w-]{1,32}) (\d{1,9})( MORE)?$/;
const LONGEST_REQUEST = 80;

/** Encodes a request: the library (named after the server), the program, how long it works, and whether more follow. */
export function encodeRpcRequest({
  address,
  program,
  ms,
  more,
}: {
  address: string;
  program: string;
  ms: number;
  more?: boolean;
}) {
  const library = address.split('/')[1]?.replace(/[^\w-]/g, '_');
  return Buffer.from(`${library}/${program} ${Math.round(ms)}${more ? ' MORE' : ''}`, 'latin1');
}

/** Decodes a request. A message of another form has no program and takes no time, so a foreign client gets an echo. */
export function decodeRpcRequest(data: Buffer) {
  const [, library, program, ms = 0, more] = REQUEST.exec(data.toString('latin1', 0, LONGEST_REQUEST + 1)) ?? [];
  return { library, program, ms: Math.min(Number(ms), MAX_WORK_MS), more: !!more };
}

export type RpcRequest = ReturnType<typeof decodeRpcRequest>;
