CREATE TABLE blobs (
  name TEXT PRIMARY KEY,
  content BYTEA NOT NULL
);

-- One row, which is updated to check whether the database accepts writes.
CREATE TABLE probe (writes BIGINT NOT NULL);
INSERT INTO probe (writes) VALUES (0);
