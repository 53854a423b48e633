/** The main navigation. */
export const SECTIONS = [
  ['/', 'Home'],
  ['/alerts', 'Alerts'],
  ['/instances', 'Instances'],
  ['/installations', 'Installations'],
  ['/brokers', 'Brokers'],
  ['/interfaces', 'Interfaces'],
  ['/accounting', 'Accounting'],
  ['/templates', 'Templates'],
  ['/jobs', 'Jobs'],
  ['/codes', 'Codes'],
] as const;
