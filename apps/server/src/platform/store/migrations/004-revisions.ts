export default `
CREATE TABLE revisions (
  installation TEXT NOT NULL,
  id TEXT NOT NULL,
  number INTEGER NOT NULL,
  file TEXT,
  source TEXT NOT NULL,
  author TEXT,
  at TEXT NOT NULL,
  comment TEXT,
  state TEXT NOT NULL,
  digest TEXT NOT NULL,
  sealedContent TEXT NOT NULL,
  PRIMARY KEY (installation, id, number),
  FOREIGN KEY (installation, id) REFERENCES instances ON DELETE CASCADE
) STRICT`;
