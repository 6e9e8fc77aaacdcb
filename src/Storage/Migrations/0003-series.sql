CREATE TABLE partitions (
  name TEXT PRIMARY KEY,
  latest_start BIGINT NOT NULL
);

CREATE TABLE bins (
  partition_name TEXT NOT NULL,
  start_time BIGINT NOT NULL,
  end_time BIGINT NOT NULL,
  bits DOUBLE PRECISION NOT NULL,
  packets DOUBLE PRECISION NOT NULL,
  flows DOUBLE PRECISION NOT NULL,
  usual_bits DOUBLE PRECISION,
  usual_packets DOUBLE PRECISION,
  usual_flows DOUBLE PRECISION,
  complete INTEGER NOT NULL,
  size BIGINT NOT NULL,
  PRIMARY KEY (partition_name, start_time)
);

CREATE INDEX bins_by_start ON bins (start_time, size);

-- Separate from bins, so that a chart reads only small rows, and talkers can be deleted first when space is short.
CREATE TABLE talkers (
  partition_name TEXT NOT NULL,
  start_time BIGINT NOT NULL,
  end_time BIGINT NOT NULL,
  size BIGINT NOT NULL,
  format INTEGER NOT NULL,
  document TEXT NOT NULL,
  PRIMARY KEY (partition_name, start_time)
);

CREATE INDEX talkers_by_start ON talkers (start_time, size);
