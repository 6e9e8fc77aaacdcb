-- What mitigation needs after a restart: the bans, the exemptions, and what was sent to the script and the BGP daemon.
CREATE TABLE ban_state (
    kind TEXT NOT NULL,
    id TEXT NOT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (kind, id)
);

CREATE TABLE ban_audit (
    id BIGINT NOT NULL PRIMARY KEY,
    at BIGINT NOT NULL,
    prefix TEXT NOT NULL,
    body TEXT NOT NULL
);

CREATE INDEX ban_audit_by_prefix ON ban_audit (prefix, id);
