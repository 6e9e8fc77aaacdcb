-- The expected deviation of a bin from its baseline. Null in rows written before this migration.
ALTER TABLE bins ADD COLUMN margin_bits DOUBLE PRECISION;
ALTER TABLE bins ADD COLUMN margin_packets DOUBLE PRECISION;
ALTER TABLE bins ADD COLUMN margin_flows DOUBLE PRECISION;
