export default `
CREATE TABLE agents (
  name TEXT PRIMARY KEY,
  credentialHash TEXT UNIQUE,
  tokenHash TEXT UNIQUE,
  tokenExpiresAt TEXT,
  facts TEXT,
  lastSeen TEXT
) STRICT;
ALTER TABLE brokers ADD COLUMN agent TEXT`;
