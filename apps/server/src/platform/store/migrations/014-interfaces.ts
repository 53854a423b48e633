export default `
CREATE TABLE interfaces (name TEXT PRIMARY KEY COLLATE NOCASE) STRICT;
CREATE TABLE interfaceVersions (
  name TEXT NOT NULL COLLATE NOCASE REFERENCES interfaces ON DELETE CASCADE,
  version INTEGER NOT NULL,
  at TEXT NOT NULL,
  user TEXT NOT NULL,
  installation TEXT,
  path TEXT,
  text TEXT NOT NULL,
  PRIMARY KEY (name, version)
) STRICT;
CREATE TABLE interfaceServices (
  name TEXT NOT NULL COLLATE NOCASE REFERENCES interfaces ON DELETE CASCADE,
  broker TEXT NOT NULL REFERENCES brokers (name) ON DELETE CASCADE,
  address TEXT NOT NULL,
  PRIMARY KEY (name, broker, address)
) STRICT`;
