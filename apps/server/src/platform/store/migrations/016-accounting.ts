export default `
CREATE TABLE accountingImports (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  installation TEXT NOT NULL,
  state TEXT NOT NULL,
  facts TEXT NOT NULL,
  storedBytes INTEGER NOT NULL,
  badLines TEXT NOT NULL
) STRICT;

CREATE TABLE accountingParts (
  id INTEGER PRIMARY KEY,
  importId INTEGER NOT NULL REFERENCES accountingImports (id),
  hour INTEGER NOT NULL,
  clockHour INTEGER NOT NULL,
  prints BLOB NOT NULL,
  cells TEXT NOT NULL
) STRICT;

CREATE INDEX accountingPartsByImport ON accountingParts (importId, hour);
CREATE INDEX accountingPartsByClock ON accountingParts (clockHour, importId)`;
