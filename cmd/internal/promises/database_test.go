package promises

import (
	"database/sql"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/migrations"
)

// releasedSchema is the number of the last migration that was released.
const releasedSchema = 3

func TestReleasedDatabaseOpensWhole(t *testing.T) {
	enterFolder(t)
	copyFile(t, releasedDatabase, "before.db")
	copyFile(t, releasedDatabase, "capplan.db")
	before := connect(t, "before.db")

	// The first command upgrades the database. Reading a version checks its stored hash.
	for _, id := range query(t, before, "SELECT id FROM runs") {
		succeed(t, "verify", id)
	}
	for _, version := range query(t, before, "SELECT c.name || '@' || v.version FROM versions v JOIN cases c ON c.id = v.case_id") {
		succeed(t, "diff", version, version)
	}

	after := connect(t, "capplan.db")
	for _, name := range query(t, before, "SELECT name FROM sqlite_schema WHERE type IN ('table', 'view')") {
		// quote keeps a value's type and every digit.
		columns := query(t, before, `SELECT 'quote("' || name || '")' FROM pragma_table_info(?)`, name)
		rows := fmt.Sprintf("SELECT concat_ws(', ', %s) FROM %s ORDER BY 1", strings.Join(columns, ", "), name)
		want := query(t, before, rows)
		if len(want) == 0 {
			t.Errorf("%s is empty in the released database, so nothing shows that it is kept", name)
		}
		if diff := cmp.Diff(want, query(t, after, rows)); diff != "" {
			t.Errorf("%s has changed (-released +upgraded):\n%s", name, diff)
		}
	}
	if faults := query(t, after, `SELECT "table" FROM pragma_foreign_key_check UNION SELECT * FROM pragma_integrity_check EXCEPT SELECT 'ok'`); len(faults) > 0 {
		t.Errorf("the upgraded database is unsound: %q", faults)
	}

	// New work builds on the old.
	succeed(t, "variant", "costly", "--reapply", "--solve")
	succeed(t, "sweep", "islands", "--vary", "demand*=1,1.1")
}

func TestReleasedMigrationsAreUnedited(t *testing.T) {
	scripts, err := migrations.Scripts()
	check(t, err)
	dir := t.TempDir()
	copyFile(t, releasedDatabase, filepath.Join(dir, "released.db"))
	rebuilt := connect(t, filepath.Join(dir, "rebuilt.db"))
	_, err = rebuilt.ExecContext(t.Context(), "BEGIN;"+strings.Join(scripts[:releasedSchema], "\n")+"COMMIT")
	check(t, err)

	const schema = "SELECT replace(sql, char(13), '') FROM sqlite_schema WHERE sql NOT NULL ORDER BY name"
	want := query(t, connect(t, filepath.Join(dir, "released.db")), schema)
	if diff := cmp.Diff(want, query(t, rebuilt, schema)); diff != "" {
		t.Errorf("the released migrations make another schema (-released +now):\n%s", diff)
	}
}

func succeed(t *testing.T, args ...string) {
	t.Helper()
	if exit, _ := capplan(t, args...); exit != 0 {
		t.Errorf("capplan %s ended with code %d", args, exit)
	}
}

func connect(t *testing.T, path string) *sql.DB {
	db, err := sql.Open("sqlite", path)
	check(t, err)
	t.Cleanup(func() { check(t, db.Close()) })
	return db
}

// query returns the values of a query that has one column.
func query(t *testing.T, db *sql.DB, statement string, args ...any) (values []string) {
	t.Helper()
	rows, err := db.QueryContext(t.Context(), statement, args...)
	check(t, err)
	defer rows.Close()
	for rows.Next() {
		var value string
		check(t, rows.Scan(&value))
		values = append(values, value)
	}
	check(t, rows.Err())
	return values
}
