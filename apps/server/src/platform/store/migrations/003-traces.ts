export default `
CREATE TABLE traces (
  installation TEXT NOT NULL,
  id TEXT NOT NULL,
  level INTEGER NOT NULL,
  command TEXT,
  run TEXT NOT NULL,
  user TEXT NOT NULL,
  startedAt TEXT NOT NULL,
  revertAt TEXT NOT NULL,
  revertError TEXT,
  PRIMARY KEY (installation, id),
  FOREIGN KEY (installation, id) REFERENCES instances ON DELETE CASCADE
) STRICT`;
