-- How far from the usual level a bin may be expected. Null in rows from before this script.
ALTER TABLE bins ADD COLUMN margin_bits DOUBLE PRECISION;
ALTER TABLE bins ADD COLUMN margin_packets DOUBLE PRECISION;
ALTER TABLE bins ADD COLUMN margin_flows DOUBLE PRECISION;
