-- Sweeps of expansion cases. A choice of such a sweep is an order or a closure that
-- is due in the near term, and has a year in place of a band.

ALTER TABLE study_points ADD COLUMN too_close INTEGER NOT NULL DEFAULT 0 CHECK (too_close IN (0, 1)); -- the gaps cannot tell two decisions apart
ALTER TABLE study_choices ADD COLUMN year INTEGER NOT NULL DEFAULT 0;
ALTER TABLE study_choices ADD COLUMN plant TEXT NOT NULL DEFAULT ''; -- that closes

DROP VIEW study_builds;

CREATE VIEW study_builds AS
SELECT s.id AS study_id, c.name AS case_name, v.version, b.point, b.band, b.candidate,
       b.probability, b.expected_units, b.most_units, b.expected_mw
FROM study_choices b
JOIN studies s ON s.id = b.study_id
JOIN versions v ON v.id = s.version_id
JOIN cases c ON c.id = v.case_id
WHERE v.model = 'one-year';

CREATE VIEW study_expansions AS
SELECT s.id AS study_id, c.name AS case_name, v.version, s.kind, p.position AS point,
       coalesce(r.vary, '') AS vary, CASE WHEN p.range_position > 0 THEN p.value END AS value,
       coalesce(r2.vary, '') AS second_vary, p.second_value, p.probe, p.status, p.problem,
       v.currency, p.expected_cost, p.gap, p.too_close, p.expected_new_mw AS ordered_mw
FROM study_points p
JOIN studies s ON s.id = p.study_id
JOIN versions v ON v.id = s.version_id
JOIN cases c ON c.id = v.case_id
LEFT JOIN study_ranges r ON r.study_id = s.id AND r.position = p.range_position
LEFT JOIN study_ranges r2 ON r2.study_id = s.id AND r2.position = 2 AND p.second_value IS NOT NULL
WHERE v.model = 'expansion';

CREATE VIEW study_decisions AS
SELECT s.id AS study_id, c.name AS case_name, v.version, b.point, b.year, b.candidate, b.plant,
       b.most_units AS units, b.expected_mw AS mw
FROM study_choices b
JOIN studies s ON s.id = b.study_id
JOIN versions v ON v.id = s.version_id
JOIN cases c ON c.id = v.case_id
WHERE v.model = 'expansion';
