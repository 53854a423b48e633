export default `
CREATE TABLE grants (
  user TEXT NOT NULL COLLATE NOCASE REFERENCES users ON DELETE CASCADE,
  installation TEXT,
  role TEXT NOT NULL
) STRICT;
CREATE INDEX grantsByUser ON grants (user);
INSERT INTO grants (user, role) SELECT name, role FROM users;

-- No foreign key: single sign-on may grant an installation before it is added.
CREATE TRIGGER grantsEndWithInstallation AFTER DELETE ON installations
BEGIN DELETE FROM grants WHERE installation = old.name; END;

ALTER TABLE users DROP COLUMN role;
ALTER TABLE users ADD COLUMN disabled INTEGER NOT NULL DEFAULT 0;
ALTER TABLE users ADD COLUMN issuer TEXT;
ALTER TABLE users ADD COLUMN subject TEXT;
ALTER TABLE users ADD COLUMN lastSignInAt TEXT;
CREATE UNIQUE INDEX usersBySubject ON users (issuer, subject);

ALTER TABLE credentials ADD COLUMN lastUsedAt TEXT`;
