import type { Structure } from './structure.ts';

export const INFO_TCP = {
  status: 'unconfirmed',
  confirmedThrough: null,
  sizes: { '5': 20, '6': 292, '7': 292, '8': 339, '9': 339, '10': 339, '11': 339, '12': 339 },
  altSizes: { '8': [340], '9': [340], '10': [340], '11': [340], '12': [340] },
  fields: [
    [0, 'CLONE-INDEX', 'I4', 5],
    [4, 'STATUS', 'I4', 5],
    [8, 'OPEN-CONNECTIONS', 'I4', 5],
    [12, 'MAX-CONNECTIONS', 'I4', 5],
    [16, 'PORT-NUMBER', 'I4', 5],
    [20, 'IP-ADDRESS', 'A16', 6],
    [36, 'HOST-NAME', 'A256', 6],
    [292, 'TASK-RUNNING', 'I1', 8],
    [293, 'IPV6-ADDRESS', 'A46', 8],
  ],
} as const satisfies Structure;

export const INFO_SSL = {
  status: 'unconfirmed',
  confirmedThrough: null,
  sizes: { '5': 20, '6': 292, '7': 292, '8': 339, '9': 339, '10': 339, '11': 339, '12': 339 },
  altSizes: { '8': [340], '9': [340], '10': [340], '11': [340], '12': [340] },
  fields: [
    [0, 'CLONE-INDEX', 'I4', 5],
    [4, 'STATUS', 'I4', 5],
    [8, 'OPEN-CONNECTIONS', 'I4', 5],
    [12, 'MAX-CONNECTIONS', 'I4', 5],
    [16, 'PORT-NUMBER', 'I4', 5],
    [20, 'IP-ADDRESS', 'A16', 6],
    [36, 'HOST-NAME', 'A256', 6],
    [292, 'TASK-RUNNING', 'I1', 8],
    [293, 'IPV6-ADDRESS', 'A46', 8],
  ],
} as const satisfies Structure;

export const INFO_NET = {
  status: 'unconfirmed',
  confirmedThrough: null,
  sizes: { '5': 32, '6': 32, '7': 32, '8': 32, '9': 32, '10': 32, '11': 32, '12': 32 },
  fields: [
    [0, 'CLONE-INDEX', 'I4', 5],
    [4, 'STATUS', 'I4', 5],
    [8, 'DBID', 'I2', 5],
    [10, 'SVC-NUMBER', 'I2', 5],
    [12, 'IUBL', 'I4', 5],
    [16, 'TIME', 'I4', 5],
    [20, 'NABS', 'I4', 5],
    [24, 'CQES', 'I4', 5],
    [28, 'FORCE', 'I1', 5],
    [29, 'LOCAL', 'I1', 5],
    [30, 'NOTUSED0', 'A2', 5, 'filler'],
  ],
} as const satisfies Structure;
