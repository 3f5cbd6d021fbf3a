-- Answers that took many solves, such as the assessment of an expansion plan, and
-- those solves themselves, so that neither is ever done twice.

CREATE TABLE answers (
    id          INTEGER PRIMARY KEY,
    kind        TEXT NOT NULL,           -- an open list: 'assessment', 'hindsight', 'comparison', 'solve'
    question    TEXT NOT NULL,           -- a digest of all that the answer depends on
    run_id      INTEGER REFERENCES runs, -- NULL for one of the solves behind an answer
    answered_at TEXT NOT NULL,
    answer      TEXT NOT NULL,           -- JSON
    UNIQUE (kind, question)
) STRICT;

CREATE VIEW run_answers AS
SELECT r.id AS run_id, c.name AS case_name, v.version, a.kind, a.answered_at, a.answer
FROM answers a
JOIN runs r ON r.id = a.run_id
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id;

CREATE TRIGGER answers_no_insert BEFORE INSERT ON answers WHEN EXISTS (SELECT 1 FROM answers WHERE id = NEW.id OR (kind = NEW.kind AND question = NEW.question))
    BEGIN SELECT RAISE(ABORT, 'a stored answer cannot be changed'); END;
CREATE TRIGGER answers_no_update BEFORE UPDATE ON answers BEGIN SELECT RAISE(ABORT, 'a stored answer cannot be changed'); END;
CREATE TRIGGER answers_no_delete BEFORE DELETE ON answers BEGIN SELECT RAISE(ABORT, 'a stored answer cannot be changed'); END;
