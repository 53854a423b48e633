import type { FieldWording } from './field-groups.ts';

const WORDS: Record<string, string> = {
  COM: 'communication',
  CMDLOG: 'command log',
  MSG: 'message',
  EXT: 'extension',
  UOW: 'unit of work',
  CCB: 'conversation',
  PCB: 'participant',
  PCBEXT: 'participant extension',
  SCB: 'service',
  SCBEXT: 'service extension',
  TCBEXT: 'TCB extension',
  TOQ: 'time-out queue',
  UWCB: 'unit of work',
  CNTLDAT: 'control data',
  LMSGDAT: 'long message data',
  SMSGDAT: 'short message data',
  UOWIDX: 'unit of work index',
  DAT: 'data',
  IDX: 'index',
  UI: 'upper index',
  NI: 'normal index',
  AC: 'address converter',
  DA: 'data storage',
  CP: 'cell pool',
  CX: 'cell pool extent',
  BACKEDOUT: 'backed out',
};

/** `%` stands for the part of the name that the pattern captures, in words. The first match counts. */
const FAMILIES: [pattern: RegExp, group: string, ...FieldWording][] = [
  [/^(TOTAL)-NUM-POOLS$/, 'Storage', 'Pools', 'count', 'Memory pools of all kinds.'],
  [/^DIV-((?:CP|CX|SH-CP|SH-IX).*)$/, 'Obsolete', '%', 'id', 'Zero since release 9.7.'],
  [/^(?:DIV-)?(.+)-NUM-POOLS$/, '%', 'Pools', 'count', 'Memory pools of this kind.'],
  [/^(.+)-SIZE-ALL-POOLS$/, '%', 'Size', 'bytes', 'Of these pools together.'],
  [/^(.+)-SIZE-ONE-POOL$/, '%', 'Size of one', 'bytes', 'Of a single pool.'],
  [/^DIV-(.+)-BYTES-PER-SLOT$/, '%', 'Slot size', 'bytes', 'Of one slot.'],
  [/^DIV-(.+)-ALLOC-SLOTS$/, '%', 'Slots', 'count', 'Used and free together.'],
  [/^DIV-(.+)-FREE-SLOTS$/, '%', 'Free slots', 'count', 'Ready for use.'],
  [/^DIV-(.+)-USED-SLOTS$/, '%', 'Used slots', 'count', 'Holding data now.'],
  [/^(.+)-ALLOCATED$/, '%', 'Allocated', 'count', 'Used and free together.'],
  [/^(.+)-FREE$/, '%', 'Free', 'count', 'Ready for use.'],
  [/^(.+)-USED$/, '%', 'Used', 'count', 'Taken now.'],
  [/^NUM-FREE-(.+)$/, 'Free control blocks', '%', 'count', 'Allocated and not in use.'],
  [/^NUMBER-OF-UOWS-WITH-STATUS-(.+)$/, 'By status', '%', 'count', 'Units of work that have this status now.'],
  [/^ADA-(.+)-EXTS$/, 'Space', '% extents', 'count', 'Separate areas that this part of the file takes up.'],
  [/^ADA-(.+)-PCT$/, 'Space', '% used', 'percent', 'How full this part of the file is.'],
  [/^(.+)-FILE-NAME$/, 'Files', '% file', 'id', "Its path on the broker's host."],
  [/^(.+)-FILE-SIZE$/, 'Files', '% size', 'bytes', 'Of that file.'],
];

/** Wording for fields that come in regular series, such as ALLOCATED, FREE and USED for each resource. */
export function familyOf(name: string): { group: string; wording: FieldWording } | undefined {
  for (const [pattern, group, label, kind, help] of FAMILIES) {
    const part = pattern.exec(name)?.[1];
    if (!part) continue;
    const words = part.split('-').map((word) => WORDS[word] ?? word.toLowerCase());
    const subject = words.join(' ').replace(/^./, (first) => first.toUpperCase());
    return { group: group.replace('%', subject), wording: [label.replace('%', subject), kind, help] };
  }
  return undefined;
}
