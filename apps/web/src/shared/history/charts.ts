import type { HistoryKpi, HistoryMark, HistorySubject } from '@exx/contract';

export interface Chart {
  title: string;
  /** The figures are fractions, shown as percentages. */
  percent?: boolean;
  lines: [kpi: HistoryKpi, label: string, color: 'gray' | 'blue' | 'violet'][];
}

const REQUESTS: Chart = { title: 'Requests a second', lines: [['requestRate', 'Requests', 'blue']] };

// biome-ignore format: one chart a line
export const CHARTS: Record<HistorySubject['type'], Chart[]> = {
  instance: [
    { title: 'Workers', lines: [['activeWorkers', 'Active', 'gray'], ['busyWorkers', 'Busy', 'blue']] },
    { title: 'Pending conversations of its service', lines: [['pending', 'Pending', 'violet']] },
  ],
  service: [
    REQUESTS,
    { title: 'Requests that found all servers occupied', percent: true, lines: [['occupiedShare', 'Had to wait', 'blue']] },
    { title: 'Servers and demand', lines: [['servers', 'Servers', 'gray'], ['demand', 'Busy and pending', 'blue'], ['pending', 'Pending', 'violet']] },
  ],
  broker: [
    REQUESTS,
    { title: 'Clients, servers and conversations', lines: [['servers', 'Servers', 'gray'], ['clients', 'Clients', 'blue'], ['conversations', 'Conversations', 'violet']] },
    { title: 'CPU, of one processor', percent: true, lines: [['cpuShare', 'CPU', 'blue']] },
  ],
};

/** Each kind of mark has a letter, which identifies it both on the chart and in the list. */
export const MARK_KINDS: Record<HistoryMark['kind'], { letter: string; label: string }> = {
  config: { letter: 'C', label: 'Config' },
  restart: { letter: 'R', label: 'Start or stop' },
  trace: { letter: 'T', label: 'Trace' },
  alert: { letter: 'A', label: 'Alert' },
};
