export default `
ALTER TABLE instances ADD COLUMN launcher TEXT;
ALTER TABLE instances ADD COLUMN logFiles TEXT NOT NULL DEFAULT '[]';
ALTER TABLE instances ADD COLUMN vouchedFor TEXT;
ALTER TABLE instances ADD COLUMN formerRun TEXT;

CREATE TABLE deletedFiles (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  installation TEXT NOT NULL REFERENCES installations ON DELETE CASCADE,
  instance TEXT NOT NULL,
  path TEXT NOT NULL,
  mode INTEGER NOT NULL,
  user TEXT NOT NULL,
  deletedAt TEXT NOT NULL,
  sealedContent TEXT NOT NULL
) STRICT`;
