-- The warnings that reading a file raised, kept with the version it gave.
--
-- Two files can have the same content and different warnings: one of them has a
-- column that was skipped, say. They give one version, so the version gets a
-- further reading whenever its warnings change, and the newest reading counts.

CREATE TABLE readings (
    id          INTEGER PRIMARY KEY,
    version_id  INTEGER NOT NULL REFERENCES versions,
    source      TEXT NOT NULL,
    source_hash TEXT NOT NULL,
    read_at     TEXT NOT NULL
) STRICT;

CREATE INDEX readings_by_version ON readings (version_id);

CREATE TABLE warnings (
    reading_id   INTEGER NOT NULL REFERENCES readings DEFERRABLE INITIALLY DEFERRED,
    position     INTEGER NOT NULL,
    sheet        TEXT NOT NULL,
    cell         TEXT NOT NULL,
    message      TEXT NOT NULL,
    affects_cost INTEGER NOT NULL CHECK (affects_cost IN (0, 1)),
    PRIMARY KEY (reading_id, position)
) STRICT, WITHOUT ROWID;

CREATE VIEW run_warnings AS
SELECT r.id AS run_id, c.name AS case_name, v.version, g.source, w.sheet, w.cell, w.message, w.affects_cost
FROM runs r
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id
JOIN readings g ON g.id = (SELECT max(id) FROM readings WHERE version_id = v.id)
JOIN warnings w ON w.reading_id = g.id;

CREATE TRIGGER readings_no_insert BEFORE INSERT ON readings WHEN EXISTS (SELECT 1 FROM readings WHERE id = NEW.id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER readings_no_update BEFORE UPDATE ON readings BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER readings_no_delete BEFORE DELETE ON readings BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER warnings_no_insert BEFORE INSERT ON warnings WHEN EXISTS (SELECT 1 FROM readings WHERE id = NEW.reading_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER warnings_no_update BEFORE UPDATE ON warnings BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER warnings_no_delete BEFORE DELETE ON warnings BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
