export default `
ALTER TABLE brokers ADD COLUMN readOnly INTEGER NOT NULL DEFAULT 0;

CREATE TABLE brokerTraces (
  broker TEXT NOT NULL REFERENCES brokers ON DELETE CASCADE,
  object TEXT NOT NULL,
  transport TEXT NOT NULL,
  brokerId TEXT NOT NULL,
  brokerStart INTEGER NOT NULL,
  level INTEGER NOT NULL,
  formerLevel INTEGER NOT NULL,
  user TEXT NOT NULL,
  revertAt TEXT NOT NULL,
  revertError TEXT,
  PRIMARY KEY (broker, object, transport)
) STRICT`;
