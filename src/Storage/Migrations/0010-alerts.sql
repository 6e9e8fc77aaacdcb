-- Which alerts have been sent for each incident, so that a restart sends none twice.
CREATE TABLE alert_notices (
  incident TEXT PRIMARY KEY,
  phase TEXT NOT NULL,
  changed BIGINT NOT NULL,
  notice TEXT NOT NULL
);
CREATE INDEX alert_notices_by_change ON alert_notices (changed);

CREATE TABLE alert_deliveries (
  alert TEXT NOT NULL,
  channel TEXT NOT NULL,
  place BIGINT NOT NULL,
  incident TEXT,
  state TEXT NOT NULL,
  created BIGINT NOT NULL,
  delivery TEXT NOT NULL,
  PRIMARY KEY (alert, channel)
);
CREATE INDEX alert_deliveries_by_place ON alert_deliveries (place);
CREATE INDEX alert_deliveries_by_incident ON alert_deliveries (incident);

CREATE TABLE alert_silences (
  id TEXT PRIMARY KEY,
  ends BIGINT NOT NULL,
  silence TEXT NOT NULL
);
