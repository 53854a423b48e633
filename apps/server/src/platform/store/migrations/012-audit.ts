export default `
CREATE TABLE audit (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at TEXT NOT NULL,
  user TEXT,
  via TEXT NOT NULL,
  address TEXT,
  action TEXT NOT NULL,
  route TEXT,
  installation TEXT,
  target TEXT,
  result TEXT NOT NULL,
  status INTEGER,
  job INTEGER,
  finishedAt TEXT,
  bytes INTEGER NOT NULL,
  message TEXT,
  input TEXT,
  diff TEXT
) STRICT;

CREATE INDEX auditByTime ON audit (at);
CREATE INDEX auditByUser ON audit (user COLLATE NOCASE);
CREATE INDEX auditByInstallation ON audit (installation);
CREATE INDEX auditByResult ON audit (result);
CREATE INDEX auditSizes ON audit (via, result, bytes)`;
