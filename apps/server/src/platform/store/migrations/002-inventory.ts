export default `
CREATE TABLE brokers (
  name TEXT PRIMARY KEY,
  brokerId TEXT NOT NULL,
  transport TEXT NOT NULL,
  stubLibrary TEXT,
  user TEXT NOT NULL,
  sealedPassword TEXT,
  sealedSslParameters TEXT,
  pollWatchedMs INTEGER NOT NULL,
  pollIdleMs INTEGER NOT NULL,
  refusal TEXT
) STRICT;

CREATE TABLE installations (
  name TEXT PRIMARY KEY,
  host TEXT NOT NULL,
  root TEXT,
  allowedFolders TEXT NOT NULL
) STRICT;

CREATE TABLE instances (
  installation TEXT NOT NULL REFERENCES installations,
  id TEXT NOT NULL,
  name TEXT NOT NULL,
  kind TEXT NOT NULL,
  configFile TEXT,
  startScript TEXT,
  traceCommand TEXT,
  broker TEXT,
  address TEXT,
  userId TEXT,
  hostName TEXT,
  margins TEXT NOT NULL,
  sealedRun TEXT,
  failure TEXT,
  PRIMARY KEY (installation, id)
) STRICT;

CREATE TABLE jobs (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  action TEXT NOT NULL,
  installation TEXT NOT NULL,
  instance TEXT NOT NULL,
  user TEXT NOT NULL,
  status TEXT NOT NULL,
  steps TEXT NOT NULL,
  error TEXT,
  startedAt TEXT NOT NULL,
  finishedAt TEXT
) STRICT;
CREATE INDEX jobsByInstance ON jobs (installation, instance, id)`;
