// Roll-ups are ordered by time first, so that a minute's writes land on few pages.
export default `
CREATE TABLE historySubjects (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  key TEXT UNIQUE,
  lastDay INTEGER NOT NULL
) STRICT;

CREATE TABLE historyPeriods (
  step INTEGER NOT NULL,
  at INTEGER NOT NULL,
  PRIMARY KEY (step, at)
) STRICT, WITHOUT ROWID;

CREATE TABLE historyRollUps (
  step INTEGER NOT NULL,
  at INTEGER NOT NULL,
  subject INTEGER NOT NULL,
  figures BLOB NOT NULL,
  PRIMARY KEY (step, at, subject)
) STRICT, WITHOUT ROWID;

CREATE TABLE historyMarks (
  id INTEGER PRIMARY KEY,
  key TEXT NOT NULL,
  at TEXT NOT NULL,
  kind TEXT NOT NULL,
  text TEXT NOT NULL
) STRICT;
CREATE INDEX historyMarksByKey ON historyMarks (key, id)`;
