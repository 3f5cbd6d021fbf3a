-- Expansion cases: their inputs, and the plans over many years and futures.
--
-- They share cases, versions, fuels, edits, warnings and runs with one-year cases.
-- A run of one has its present value in expected_cost, and 0 in the columns of runs
-- that split a yearly cost.

-- Inputs ----------------------------------------------------------------------

ALTER TABLE versions ADD COLUMN model TEXT NOT NULL DEFAULT 'one-year';

-- These settings are NULL for a one-year case.
ALTER TABLE versions ADD COLUMN first_year INTEGER;
ALTER TABLE versions ADD COLUMN last_year INTEGER;
ALTER TABLE versions ADD COLUMN discount_rate REAL;
ALTER TABLE versions ADD COLUMN unserved_cost REAL;
ALTER TABLE versions ADD COLUMN reserve_margin REAL;
ALTER TABLE versions ADD COLUMN co2_cap_t REAL;
ALTER TABLE versions ADD COLUMN storage_efficiency REAL;
ALTER TABLE versions ADD COLUMN lole_target_hours REAL;

CREATE TABLE expansion_plants (
    version_id              INTEGER NOT NULL REFERENCES versions DEFERRABLE INITIALLY DEFERRED,
    position                INTEGER NOT NULL,
    plant                   TEXT NOT NULL,
    capacity_mw             REAL NOT NULL,
    fuel                    TEXT NOT NULL,
    availability            REAL,
    heat_rate               REAL,
    fuel_price              REAL,
    vom_per_mwh             REAL NOT NULL,
    co2_per_fuel            REAL NOT NULL,
    fom_per_mw              REAL NOT NULL,
    profile                 TEXT NOT NULL,
    storage_hours           REAL,
    firm_share              REAL,
    annual_fuel_limit       REAL,
    annual_energy_limit_mwh REAL,
    first_year              INTEGER,
    last_year               INTEGER,
    retire_from             INTEGER,
    PRIMARY KEY (version_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE expansion_candidates (
    version_id          INTEGER NOT NULL REFERENCES versions DEFERRABLE INITIALLY DEFERRED,
    position            INTEGER NOT NULL,
    candidate           TEXT NOT NULL,
    capital_cost_per_mw REAL NOT NULL,
    life_years          INTEGER NOT NULL,
    fuel                TEXT NOT NULL,
    availability        REAL,
    heat_rate           REAL,
    fuel_price          REAL,
    vom_per_mwh         REAL NOT NULL,
    co2_per_fuel        REAL NOT NULL,
    fom_per_mw          REAL NOT NULL,
    profile             TEXT NOT NULL,
    storage_hours       REAL,
    firm_share          REAL,
    unit_mw             REAL,
    lead_years          INTEGER NOT NULL,
    first_year          INTEGER,
    max_mw_a_year       REAL,
    max_mw              REAL,
    PRIMARY KEY (version_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE futures (
    version_id  INTEGER NOT NULL REFERENCES versions DEFERRABLE INITIALLY DEFERRED,
    position    INTEGER NOT NULL,
    future      TEXT NOT NULL,
    probability REAL NOT NULL,
    splits_from TEXT NOT NULL,
    known_in    INTEGER,
    PRIMARY KEY (version_id, position)
) STRICT, WITHOUT ROWID;

-- The Orders sheet.
CREATE TABLE order_limits (
    version_id INTEGER NOT NULL REFERENCES versions DEFERRABLE INITIALLY DEFERRED,
    position   INTEGER NOT NULL,
    candidate  TEXT NOT NULL,
    year       INTEGER NOT NULL,
    min_mw     REAL,
    max_mw     REAL,
    PRIMARY KEY (version_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE outlook (
    version_id INTEGER NOT NULL REFERENCES versions DEFERRABLE INITIALLY DEFERRED,
    position   INTEGER NOT NULL,
    future     TEXT NOT NULL,
    quantity   TEXT NOT NULL,
    "of"       TEXT NOT NULL,
    PRIMARY KEY (version_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE outlook_figures (
    version_id  INTEGER NOT NULL REFERENCES versions DEFERRABLE INITIALLY DEFERRED,
    position    INTEGER NOT NULL,
    outlook_row INTEGER NOT NULL,
    year        INTEGER NOT NULL,
    value       REAL NOT NULL,
    weather     TEXT NOT NULL, -- in place of value where the quantity is 'weather'
    PRIMARY KEY (version_id, position),
    FOREIGN KEY (version_id, outlook_row) REFERENCES outlook
) STRICT, WITHOUT ROWID;

-- The Hours sheet is most of a case and seldom changes, so versions share it.
CREATE TABLE hour_sets (
    id           INTEGER PRIMARY KEY,
    content_hash TEXT NOT NULL UNIQUE
) STRICT;

-- One row for each version of an expansion case.
CREATE TABLE version_hours (
    version_id  INTEGER NOT NULL REFERENCES versions DEFERRABLE INITIALLY DEFERRED,
    position    INTEGER NOT NULL,
    hour_set_id INTEGER NOT NULL REFERENCES hour_sets,
    PRIMARY KEY (version_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE hours (
    hour_set_id INTEGER NOT NULL REFERENCES hour_sets DEFERRABLE INITIALLY DEFERRED,
    position    INTEGER NOT NULL,
    load        REAL NOT NULL,
    weather     TEXT NOT NULL,
    hours       REAL,
    PRIMARY KEY (hour_set_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE profiles (
    hour_set_id INTEGER NOT NULL REFERENCES hour_sets DEFERRABLE INITIALLY DEFERRED,
    position    INTEGER NOT NULL,
    profile     TEXT NOT NULL,
    PRIMARY KEY (hour_set_id, position)
) STRICT, WITHOUT ROWID;

-- By profile and then hour: position counts on from one profile to the next.
CREATE TABLE profile_shares (
    hour_set_id      INTEGER NOT NULL REFERENCES hour_sets DEFERRABLE INITIALLY DEFERRED,
    position         INTEGER NOT NULL,
    profile_position INTEGER NOT NULL,
    share            REAL NOT NULL,
    PRIMARY KEY (hour_set_id, position),
    FOREIGN KEY (hour_set_id, profile_position) REFERENCES profiles
) STRICT, WITHOUT ROWID;

-- Results ---------------------------------------------------------------------

CREATE TABLE orders (
    run_id     INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position   INTEGER NOT NULL,
    future     TEXT NOT NULL,
    year       INTEGER NOT NULL,
    candidate  TEXT NOT NULL,
    units      INTEGER NOT NULL, -- 0 for a candidate of any size
    mw         REAL NOT NULL,
    in_service INTEGER NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE retirements (
    run_id   INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position INTEGER NOT NULL,
    future   TEXT NOT NULL,
    year     INTEGER NOT NULL,
    plant    TEXT NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE future_costs (
    run_id      INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position    INTEGER NOT NULL,
    future      TEXT NOT NULL,
    probability REAL NOT NULL,
    cost        REAL NOT NULL, -- the present value
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

-- No money here is discounted.
CREATE TABLE years (
    run_id               INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position             INTEGER NOT NULL,
    future               TEXT NOT NULL,
    year                 INTEGER NOT NULL,
    peak_mw              REAL NOT NULL,
    energy_mwh           REAL NOT NULL,
    required_mw          REAL,
    fleet_firm_mw        REAL NOT NULL,
    firm_mw              REAL NOT NULL,
    cost                 REAL NOT NULL,
    capital_cost         REAL NOT NULL,
    fixed_cost           REAL NOT NULL,
    fuel_cost            REAL NOT NULL,
    vom_cost             REAL NOT NULL,
    co2_cost             REAL NOT NULL,
    take_or_pay_cost     REAL NOT NULL,
    unserved_energy_cost REAL NOT NULL,
    capital_ordered      REAL NOT NULL,
    co2_t                REAL NOT NULL,
    co2_cap_t            REAL,
    unserved_mwh         REAL NOT NULL,
    curtailed_mwh        REAL NOT NULL,
    lole_hours           REAL NOT NULL,
    eue_mwh              REAL NOT NULL,
    further_firm_mw      REAL NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE supplies (
    run_id        INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position      INTEGER NOT NULL,
    year_position INTEGER NOT NULL,
    resource      TEXT NOT NULL,
    candidate     TEXT NOT NULL, -- '': the existing plants of that resource
    mw            REAL NOT NULL,
    firm_mw       REAL NOT NULL,
    mwh           REAL NOT NULL,
    PRIMARY KEY (run_id, position),
    FOREIGN KEY (run_id, year_position) REFERENCES years
) STRICT, WITHOUT ROWID;

-- Why a case has no plan.
CREATE TABLE shortfalls (
    run_id     INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position   INTEGER NOT NULL,
    future     TEXT NOT NULL, -- '': every future
    year       INTEGER NOT NULL,
    missing_mw REAL NOT NULL,
    message    TEXT NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE shortfall_causes (
    run_id             INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position           INTEGER NOT NULL,
    shortfall_position INTEGER NOT NULL,
    cause              TEXT NOT NULL,
    PRIMARY KEY (run_id, position),
    FOREIGN KEY (run_id, shortfall_position) REFERENCES shortfalls
) STRICT, WITHOUT ROWID;

CREATE TABLE expansion_nodes (
    run_id      INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position    INTEGER NOT NULL,
    node        INTEGER NOT NULL,
    parent      INTEGER NOT NULL,
    depth       INTEGER NOT NULL,
    future      TEXT NOT NULL,
    year        INTEGER NOT NULL,
    subject     TEXT NOT NULL,
    from_units  REAL,
    to_units    REAL,
    bound       REAL,
    incumbent   REAL,
    pivots      INTEGER NOT NULL,
    outcome     TEXT NOT NULL,
    lower_bound REAL,
    seconds     REAL NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE expansion_cuts (
    run_id    INTEGER NOT NULL REFERENCES runs DEFERRABLE INITIALLY DEFERRED,
    position  INTEGER NOT NULL,
    node      INTEGER NOT NULL,
    kind      TEXT NOT NULL,
    future    TEXT NOT NULL,
    year      INTEGER NOT NULL,
    violation REAL NOT NULL,
    PRIMARY KEY (run_id, position)
) STRICT, WITHOUT ROWID;

-- Views for analysts ----------------------------------------------------------
--
-- A query that adds up the yearly costs of run_summary or study_results must not
-- meet a present value there, so those views keep to one-year cases.

DROP VIEW run_summary;

CREATE VIEW run_summary AS
SELECT r.id AS run_id, c.name AS case_name, v.version, c.archived,
       r.id = (SELECT max(id) FROM runs WHERE version_id = v.id) AS is_newest_run,
       v.version = (SELECT max(version) FROM versions WHERE case_id = c.id) AS is_newest_version,
       r.started_at, r.method, r.status, v.currency, r.expected_cost,
       CASE WHEN r.expected_cost IS NOT NULL
            THEN r.fleet_fuel_cost + r.fleet_vom_cost + r.fleet_co2_cost END AS fleet_cost,
       CASE WHEN r.expected_cost IS NOT NULL
            THEN r.new_fixed_cost + r.new_capacity_cost + r.new_energy_cost + r.new_co2_cost END AS new_plant_cost,
       CASE WHEN r.expected_cost IS NOT NULL THEN r.build_probability END AS build_probability,
       r.lower_bound, r.gap, r.nodes, r.cuts, r.solve_seconds,
       coalesce(nullif(v.as_of, ''), date(v.imported_at)) AS as_of, v.note,
       coalesce(bc.name, '') AS base_case, b.version AS base_version
FROM runs r
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id
LEFT JOIN versions b ON b.id = v.base_id
LEFT JOIN cases bc ON bc.id = b.case_id
WHERE v.model = 'one-year';

DROP VIEW study_results;

CREATE VIEW study_results AS
SELECT s.id AS study_id, c.name AS case_name, v.version, s.kind, p.position AS point,
       coalesce(r.vary, '') AS vary, CASE WHEN p.range_position > 0 THEN p.value END AS value,
       coalesce(r2.vary, '') AS second_vary, p.second_value, p.probe, p.status, p.problem,
       v.currency, p.expected_cost, p.gap, p.build_probability, p.covered_mw, p.expected_new_mw
FROM study_points p
JOIN studies s ON s.id = p.study_id
JOIN versions v ON v.id = s.version_id
JOIN cases c ON c.id = v.case_id
LEFT JOIN study_ranges r ON r.study_id = s.id AND r.position = p.range_position
LEFT JOIN study_ranges r2 ON r2.study_id = s.id AND r2.position = 2 AND p.second_value IS NOT NULL
WHERE v.model = 'one-year';

CREATE VIEW run_expansions AS
SELECT r.id AS run_id, c.name AS case_name, v.version, c.archived,
       r.id = (SELECT max(id) FROM runs WHERE version_id = v.id) AS is_newest_run,
       v.version = (SELECT max(version) FROM versions WHERE case_id = c.id) AS is_newest_version,
       r.started_at, r.status, v.currency, v.first_year, v.last_year, v.discount_rate,
       r.expected_cost, r.lower_bound, r.gap, r.nodes, r.cuts, r.solve_seconds,
       coalesce(nullif(v.as_of, ''), date(v.imported_at)) AS as_of, v.note,
       coalesce(bc.name, '') AS base_case, b.version AS base_version
FROM runs r
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id
LEFT JOIN versions b ON b.id = v.base_id
LEFT JOIN cases bc ON bc.id = b.case_id
WHERE v.model = 'expansion';

CREATE VIEW run_orders AS
SELECT r.id AS run_id, c.name AS case_name, v.version, o.future, f.probability, o.year, o.candidate, o.units,
       o.mw, o.in_service
FROM orders o
JOIN runs r ON r.id = o.run_id
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id
JOIN future_costs f ON f.run_id = r.id AND f.future = o.future;

CREATE VIEW run_retirements AS
SELECT r.id AS run_id, c.name AS case_name, v.version, t.future, f.probability, t.year, t.plant
FROM retirements t
JOIN runs r ON r.id = t.run_id
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id
JOIN future_costs f ON f.run_id = r.id AND f.future = t.future;

CREATE VIEW run_futures AS
SELECT r.id AS run_id, c.name AS case_name, v.version, f.future, f.probability, f.cost
FROM future_costs f
JOIN runs r ON r.id = f.run_id
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id;

CREATE VIEW run_years AS
SELECT r.id AS run_id, c.name AS case_name, v.version, y.future, f.probability, y.year, y.peak_mw,
       y.energy_mwh, y.required_mw, y.fleet_firm_mw, y.firm_mw, y.cost, y.capital_cost, y.fixed_cost,
       y.fuel_cost, y.vom_cost, y.co2_cost, y.take_or_pay_cost, y.unserved_energy_cost, y.capital_ordered,
       y.co2_t, y.co2_cap_t, y.unserved_mwh, y.curtailed_mwh, y.lole_hours, y.eue_mwh, y.further_firm_mw
FROM years y
JOIN runs r ON r.id = y.run_id
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id
JOIN future_costs f ON f.run_id = r.id AND f.future = y.future;

CREATE VIEW run_supplies AS
SELECT r.id AS run_id, c.name AS case_name, v.version, y.future, f.probability, y.year, s.resource,
       s.candidate, s.mw, s.firm_mw, s.mwh
FROM supplies s
JOIN runs r ON r.id = s.run_id
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id
JOIN years y ON y.run_id = r.id AND y.position = s.year_position
JOIN future_costs f ON f.run_id = r.id AND f.future = y.future;

CREATE VIEW run_expansion_cuts AS
SELECT r.id AS run_id, c.name AS case_name, v.version, k.node, k.kind, k.future, k.year, k.violation
FROM expansion_cuts k
JOIN runs r ON r.id = k.run_id
JOIN versions v ON v.id = r.version_id
JOIN cases c ON c.id = v.case_id;

CREATE VIEW version_outlook AS
SELECT v.id AS version_id, c.name AS case_name, v.version, o.future, o.quantity, o."of" AS subject, f.year,
       CASE WHEN f.weather = '' THEN f.value END AS value, f.weather
FROM outlook_figures f
JOIN outlook o ON o.version_id = f.version_id AND o.position = f.outlook_row
JOIN versions v ON v.id = o.version_id
JOIN cases c ON c.id = v.case_id;

CREATE VIEW version_load AS
SELECT v.id AS version_id, c.name AS case_name, v.version, h.position AS hour, h.weather,
       coalesce(h.hours, 1) AS hours, h.load
FROM version_hours l
JOIN hours h ON h.hour_set_id = l.hour_set_id
JOIN versions v ON v.id = l.version_id
JOIN cases c ON c.id = v.case_id;

CREATE VIEW version_profiles AS
SELECT v.id AS version_id, c.name AS case_name, v.version,
       (s.position - 1) % (SELECT max(position) FROM hours WHERE hour_set_id = l.hour_set_id) + 1 AS hour,
       p.profile, s.share
FROM version_hours l
JOIN profile_shares s ON s.hour_set_id = l.hour_set_id
JOIN profiles p ON p.hour_set_id = s.hour_set_id AND p.position = s.profile_position
JOIN versions v ON v.id = l.version_id
JOIN cases c ON c.id = v.case_id;

-- Versions and runs never change ----------------------------------------------

CREATE TRIGGER expansion_plants_no_insert BEFORE INSERT ON expansion_plants WHEN EXISTS (SELECT 1 FROM versions WHERE id = NEW.version_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER expansion_plants_no_update BEFORE UPDATE ON expansion_plants BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER expansion_plants_no_delete BEFORE DELETE ON expansion_plants BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER expansion_candidates_no_insert BEFORE INSERT ON expansion_candidates WHEN EXISTS (SELECT 1 FROM versions WHERE id = NEW.version_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER expansion_candidates_no_update BEFORE UPDATE ON expansion_candidates BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER expansion_candidates_no_delete BEFORE DELETE ON expansion_candidates BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER futures_no_insert BEFORE INSERT ON futures WHEN EXISTS (SELECT 1 FROM versions WHERE id = NEW.version_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER futures_no_update BEFORE UPDATE ON futures BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER futures_no_delete BEFORE DELETE ON futures BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER order_limits_no_insert BEFORE INSERT ON order_limits WHEN EXISTS (SELECT 1 FROM versions WHERE id = NEW.version_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER order_limits_no_update BEFORE UPDATE ON order_limits BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER order_limits_no_delete BEFORE DELETE ON order_limits BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER outlook_no_insert BEFORE INSERT ON outlook WHEN EXISTS (SELECT 1 FROM versions WHERE id = NEW.version_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER outlook_no_update BEFORE UPDATE ON outlook BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER outlook_no_delete BEFORE DELETE ON outlook BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER outlook_figures_no_insert BEFORE INSERT ON outlook_figures WHEN EXISTS (SELECT 1 FROM versions WHERE id = NEW.version_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER outlook_figures_no_update BEFORE UPDATE ON outlook_figures BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER outlook_figures_no_delete BEFORE DELETE ON outlook_figures BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER hour_sets_no_insert BEFORE INSERT ON hour_sets WHEN EXISTS (SELECT 1 FROM hour_sets WHERE id = NEW.id OR content_hash = NEW.content_hash)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER hour_sets_no_update BEFORE UPDATE ON hour_sets BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER hour_sets_no_delete BEFORE DELETE ON hour_sets BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER version_hours_no_insert BEFORE INSERT ON version_hours WHEN EXISTS (SELECT 1 FROM versions WHERE id = NEW.version_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER version_hours_no_update BEFORE UPDATE ON version_hours BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER version_hours_no_delete BEFORE DELETE ON version_hours BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER hours_no_insert BEFORE INSERT ON hours WHEN EXISTS (SELECT 1 FROM hour_sets WHERE id = NEW.hour_set_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER hours_no_update BEFORE UPDATE ON hours BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER hours_no_delete BEFORE DELETE ON hours BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER profiles_no_insert BEFORE INSERT ON profiles WHEN EXISTS (SELECT 1 FROM hour_sets WHERE id = NEW.hour_set_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER profiles_no_update BEFORE UPDATE ON profiles BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER profiles_no_delete BEFORE DELETE ON profiles BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER profile_shares_no_insert BEFORE INSERT ON profile_shares WHEN EXISTS (SELECT 1 FROM hour_sets WHERE id = NEW.hour_set_id)
    BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER profile_shares_no_update BEFORE UPDATE ON profile_shares BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;
CREATE TRIGGER profile_shares_no_delete BEFORE DELETE ON profile_shares BEGIN SELECT RAISE(ABORT, 'a stored version cannot be changed'); END;

CREATE TRIGGER orders_no_insert BEFORE INSERT ON orders WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER orders_no_update BEFORE UPDATE ON orders BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER orders_no_delete BEFORE DELETE ON orders BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;

CREATE TRIGGER retirements_no_insert BEFORE INSERT ON retirements WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER retirements_no_update BEFORE UPDATE ON retirements BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER retirements_no_delete BEFORE DELETE ON retirements BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;

CREATE TRIGGER future_costs_no_insert BEFORE INSERT ON future_costs WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER future_costs_no_update BEFORE UPDATE ON future_costs BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER future_costs_no_delete BEFORE DELETE ON future_costs BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;

CREATE TRIGGER years_no_insert BEFORE INSERT ON years WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER years_no_update BEFORE UPDATE ON years BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER years_no_delete BEFORE DELETE ON years BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;

CREATE TRIGGER supplies_no_insert BEFORE INSERT ON supplies WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER supplies_no_update BEFORE UPDATE ON supplies BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER supplies_no_delete BEFORE DELETE ON supplies BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;

CREATE TRIGGER shortfalls_no_insert BEFORE INSERT ON shortfalls WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER shortfalls_no_update BEFORE UPDATE ON shortfalls BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER shortfalls_no_delete BEFORE DELETE ON shortfalls BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;

CREATE TRIGGER shortfall_causes_no_insert BEFORE INSERT ON shortfall_causes WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER shortfall_causes_no_update BEFORE UPDATE ON shortfall_causes BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER shortfall_causes_no_delete BEFORE DELETE ON shortfall_causes BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;

CREATE TRIGGER expansion_nodes_no_insert BEFORE INSERT ON expansion_nodes WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER expansion_nodes_no_update BEFORE UPDATE ON expansion_nodes BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER expansion_nodes_no_delete BEFORE DELETE ON expansion_nodes BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;

CREATE TRIGGER expansion_cuts_no_insert BEFORE INSERT ON expansion_cuts WHEN EXISTS (SELECT 1 FROM runs WHERE id = NEW.run_id)
    BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER expansion_cuts_no_update BEFORE UPDATE ON expansion_cuts BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
CREATE TRIGGER expansion_cuts_no_delete BEFORE DELETE ON expansion_cuts BEGIN SELECT RAISE(ABORT, 'a stored run cannot be changed'); END;
