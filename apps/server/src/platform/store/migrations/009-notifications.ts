export default `
CREATE TABLE channels (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  settings TEXT NOT NULL,
  sealedSecret TEXT NOT NULL
) STRICT;

CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  channel INTEGER NOT NULL REFERENCES channels ON DELETE CASCADE,
  event TEXT NOT NULL,
  title TEXT NOT NULL,
  alert TEXT NOT NULL,
  status TEXT NOT NULL,
  attempts INTEGER NOT NULL,
  createdAt TEXT NOT NULL,
  nextAttemptAt TEXT,
  error TEXT
) STRICT;
CREATE INDEX deliveriesInTurn ON deliveries (status, channel, id)`;
