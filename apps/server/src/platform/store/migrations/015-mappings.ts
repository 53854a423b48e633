export default `
CREATE TABLE mappingChanges (
  installation TEXT NOT NULL,
  id TEXT NOT NULL,
  revision INTEGER NOT NULL,
  action TEXT NOT NULL,
  name TEXT NOT NULL,
  path TEXT NOT NULL,
  user TEXT NOT NULL,
  at TEXT NOT NULL,
  "before" TEXT,
  "after" TEXT,
  verdict TEXT NOT NULL,
  confirmed INTEGER NOT NULL,
  formerContent TEXT,
  PRIMARY KEY (installation, id, revision),
  FOREIGN KEY (installation, id) REFERENCES instances ON DELETE CASCADE ON UPDATE CASCADE
) STRICT`;
