export default `
CREATE TABLE alerts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  key TEXT NOT NULL,
  subjectKey TEXT NOT NULL,
  rule TEXT NOT NULL,
  subject TEXT NOT NULL,
  subjectName TEXT NOT NULL,
  broker TEXT,
  severity TEXT NOT NULL,
  worst TEXT NOT NULL,
  text TEXT NOT NULL,
  since TEXT NOT NULL,
  raisedAt TEXT NOT NULL,
  resolvedAt TEXT,
  acknowledgement TEXT,
  announced TEXT
) STRICT;
CREATE INDEX alertsBySubject ON alerts (subjectKey, since);
CREATE INDEX alertsByEnd ON alerts (resolvedAt);

CREATE TABLE alertRules (id TEXT PRIMARY KEY, settings TEXT NOT NULL) STRICT;

CREATE TABLE maintenanceWindows (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  scope TEXT NOT NULL,
  startsAt TEXT NOT NULL,
  endsAt TEXT NOT NULL,
  note TEXT NOT NULL,
  user TEXT NOT NULL
) STRICT;

CREATE TABLE askedStops (
  subjectKey TEXT PRIMARY KEY,
  subject TEXT NOT NULL,
  at INTEGER NOT NULL,
  servers TEXT NOT NULL,
  seenDown INTEGER NOT NULL
) STRICT`;
