import { expect, test } from 'vitest';
import { bytes } from '../fixtures/bytes.ts';
import { encodeCommand } from './command-request.ts';

const service = { 'SERVER-CLASS': 'RPC', SERVER: 'PAYROLL', SERVICE: 'CALLNAT' };
const stopServer = (select) => ({ object: 'SERVER', command: 'SHUTDOWN', option: 'QUIESCE', select });
const stopService = (select) => ({ object: 'SERVICE', command: 'SHUTDOWN', option: 'IMMED', select });

test.each([
  [stopServer({ SEQNO: 258 }), 10, 'CMD', bytes(368, { 0: [10, 0, 1, 0, 8, 0, 4, 0], 360: [2, 1] })],
  [
    stopService({ ...service, 'EXCLUDE-ATTACH-SERVERS': 1 }),
    8,
    'CMD',
    bytes(368, { 0: [8, 0, 6, 0, 8, 0, 3, 0], 212: 'RPC', 244: 'PAYROLL', 276: 'CALLNAT', 359: [1] }),
  ],
  [
    { object: 'BROKER', command: 'TRACE-ON', option: 'TR_LEVEL2' },
    4,
    'CMD',
    bytes(212, { 0: [4, 0, 7, 0, 1, 0, 12, 0] }),
  ],
  [
    { object: 'SECURITY', command: 'RESET-USER', select: { UID: 'OPS' } },
    10,
    'SECURITY-CMD',
    bytes(368, { 0: [10, 0, 21, 0, 29], 148: 'OPS' }),
  ],
  [
    { object: 'TRANSPORT', command: 'STOP', select: { TRANSPORTID: 'T01' } },
    10,
    'CMD',
    bytes(368, { 0: [10, 0, 29, 0, 32], 356: 'T01' }),
  ],
  [
    { object: 'BROKER', command: 'TRAP-ERROR', select: { 'ERROR-NUMBER': 0 } },
    10,
    'CMD',
    bytes(368, { 0: [10, 0, 7, 0, 34] }),
  ],
])('writes %j', (command, version, aciService, request) => {
  expect(encodeCommand(command, version)).toEqual({ service: aciService, request });
});

test.each([
  [stopServer({}), 10, 'needs exactly SEQNO, or P-USER-ID'],
  [stopServer({ SEQNO: undefined }), 10, 'needs exactly'],
  [stopServer({ SEQNO: 1, UID: 'A' }), 10, 'needs exactly'],
  [stopServer({ SEQNO: 0 }), 10, 'SEQNO is empty'],
  [stopServer({ 'P-USER-ID': '00'.repeat(28) }), 10, 'P-USER-ID is empty'],
  [stopServer({ SEQNO: 1 }), 4, 'SEQNO needs interface version 7'],
  [stopService({ ...service, SERVICE: '  ' }), 10, 'SERVICE is empty'],
  [stopService({ ...service, SERVICE: '*' }), 10, 'no wildcard'],
  [stopService({ ...service, SERVER: 'P'.repeat(33) }), 10, 'at most 32'],
  [{ ...stopServer({ SEQNO: 1 }), option: undefined }, 10, 'IMMED, QUIESCE'],
  [{ object: 'BROKER', command: 'SHUTDOWN', select: { SEQNO: 1 } }, 10, 'takes no selector'],
  [{ object: 'CLIENT', command: 'SHUTDOWN' }, 10, 'not a broker command'],
  [{ object: 'BROKER', command: 'APPMON-ON' }, 10, 'not published'],
  [{ object: 'TRANSPORT', command: 'STOP', select: { TRANSPORTID: 'TCP' } }, 10, 'NET, Snn, Tnn'],
  [{ object: 'PSF', command: 'SET-UOW-STATUS', option: 'ACCEPTED', select: { UOWID: '1' } }, 8, 'needs CIS version 10'],
])('refuses %j at version %i', (command, version, message) => {
  expect(() => encodeCommand(command, version)).toThrow(message);
});
