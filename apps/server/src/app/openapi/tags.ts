/** The tags, in display order. A path gets the last tag that matches. */
export const TAGS: [name: string, paths: RegExp][] = [
  ['Instances', /^\/(instances|jobs)/],
  ['Installations', /^\/(installations|agents)/],
  ['Brokers', /^\/(broker|object-types|doctor|codes)/],
  ['Configuration', /\/(configuration|revisions|pending-changes|instance-comparison|clone|license)/],
  ['Templates', /\/template/],
  ['Logs and traces', /\/(logs|log-\w+|traces?)\b/],
  ['Monitoring', /\/(history|diagnosis|support-bundle|metrics|healthz)/],
  ['Interfaces and accounting', /\/((found-)?interface|mapping|accounting)/],
  ['Alerts', /^\/(alert|maintenance|notification)/],
  ['Access', /^\/(session|tokens|users|audit)/],
];

export const OTHER_TAG = 'Console';

export const tagOf = (path: string) => TAGS.findLast(([, paths]) => paths.test(path))?.[0] ?? OTHER_TAG;
