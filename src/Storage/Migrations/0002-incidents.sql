CREATE TABLE incidents (
  id TEXT PRIMARY KEY,
  -- The start as it was first recorded. It never changes, so that a cursor stays valid.
  first_start BIGINT NOT NULL,
  end_time BIGINT NOT NULL,
  changed BIGINT NOT NULL,
  state TEXT NOT NULL,
  kind TEXT NOT NULL,
  severity TEXT NOT NULL,
  partition_name TEXT NOT NULL,
  -- The first and last address of each prefix, as digits that sort in address order.
  source_first TEXT,
  source_last TEXT,
  target_first TEXT,
  target_last TEXT,
  verdict TEXT,
  verdict_time BIGINT,
  verdict_by TEXT,
  size BIGINT NOT NULL,
  format INTEGER NOT NULL,
  document TEXT NOT NULL,
  profile TEXT
);

CREATE INDEX incidents_by_start ON incidents (first_start, id);
CREATE INDEX incidents_by_state ON incidents (state, first_start, id);
CREATE INDEX incidents_by_change ON incidents (changed, size);
CREATE INDEX incidents_by_verdict ON incidents (verdict_time) WHERE verdict_time IS NOT NULL;
