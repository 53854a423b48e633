export default `
CREATE TABLE autoStart (
  installation TEXT NOT NULL,
  id TEXT NOT NULL,
  settings TEXT NOT NULL,
  intent TEXT NOT NULL,
  attempts INTEGER NOT NULL,
  PRIMARY KEY (installation, id),
  FOREIGN KEY (installation, id) REFERENCES instances ON DELETE CASCADE
) STRICT`;
