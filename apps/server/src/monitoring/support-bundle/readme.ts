export const readme = (
  subject: string,
  tailKiB: number,
  leftOut: string[],
) => `EXX Console support bundle for ${subject}

LOGS MAY CONTAIN PERSONAL DATA: user IDs, host names and, in traces, the content of calls.
The broker snapshots name users and hosts too. Read the files before you pass them on.

versions.json                   The console, its runtime and the brokers
alerts.json                     Open alerts, and those resolved last
brokers/NAME.json               The connection, and the last reading of broker, services and servers
instances/INSTALLATION/ID/
  instance.json                 State, KPIs and the last failure
  events.json                   The last jobs and config revisions
  config/                       The config file as UTF-8, secrets masked
  config-running/               What the process started with, if that differs
  logs/                         The last ${tailKiB} KiB of each current log and of the newest rotated copy, as UTF-8

Secrets that the console knows, and values labelled as passwords, read ******** in every file.
A secret that it does not know, or one spread over the columns of a hex dump, is not recognised.
${leftOut.length > 0 ? `\nLeft out:\n${leftOut.map((problem) => `- ${problem}\n`).join('')}` : ''}`;
