package store_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// nextRelease has one more migration, big enough for a kill to land inside it.
var nextRelease = store.Release{Migrations: []string{`
	ALTER TABLE versions ADD COLUMN added_later TEXT;
	CREATE TABLE ballast (n INTEGER, filler BLOB) STRICT;
	WITH RECURSIVE count (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM count WHERE n < 2000)
	INSERT INTO ballast SELECT n, zeroblob(1000) FROM count`,
}}

func upgrade(t *testing.T, path string) *store.Store {
	t.Helper()
	s, err := nextRelease.Open(t.Context(), path, true)
	check(t, err)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

// backups returns the backups that upgrades have left beside a database.
func backups(t *testing.T, path string) []string {
	t.Helper()
	found, err := filepath.Glob(filepath.Join(filepath.Dir(path), "capplan-schema*.db"))
	check(t, err)
	return found
}

func TestUpgradeStartsWithABackup(t *testing.T) {
	path := populate(t, newPath(t))
	same(t, "backups of a new database", backups(t, path), nil)
	for range 2 {
		wantEarlierWork(t, upgrade(t, path))
	}
	found := backups(t, path)
	if len(found) != 1 {
		t.Fatalf("got backups %q, want one", found)
	}
	check(t, readEarlierWork(t.Context(), found[0]))
	same(t, "rows migrated", query(t, connect(t, path), "SELECT count(*) FROM ballast"), []string{"2000"})
}

func TestFailedUpgradeChangesNothing(t *testing.T) {
	path := populate(t, newPath(t))
	before := snapshot(t, filepath.Dir(path))["capplan.db"]
	broken := store.Release{Migrations: []string{nextRelease.Migrations[0], "SELECT * FROM nowhere"}}
	for range 2 {
		_, err := broken.Open(t.Context(), path, true)
		wantError(t, err, nil, "nowhere")
	}
	same(t, "file unchanged", snapshot(t, filepath.Dir(path))["capplan.db"] == before, true)
	same(t, "backups", len(backups(t, path)), 2)
}

func TestNewerDatabaseIsRefusedUntouched(t *testing.T) {
	path := populate(t, newPath(t))
	alreadyOpen := open(t, path)
	upgrade(t, path)
	wantRefusedUntouched(t, path, store.ErrNewer, "newer capplan")

	_, _, err := alreadyOpen.Import(t.Context(), sampleCase("north", 1, 2), plan.Version{})
	wantError(t, err, store.ErrNewer)
	_, err = alreadyOpen.Run(t.Context(), 1)
	wantError(t, err, store.ErrNewer)
}

func TestStoredWorkCannotBeChanged(t *testing.T) {
	s := open(t, populate(t, newPath(t)))
	saveVariant(t, s, "what-if", importCase(t, s, sampleCase("joint", 2, 2)), "co2_price=7")
	saveStudy(t, s, sampleStudy(t, importCase(t, s, sampleCase("swept", 1, 2))))
	saveWarned(t, s, skipped)
	check(t, s.Remember(t.Context(), sampleQuestion, 1))
	saveExpansionRun(t, s, saveCase(t, s, "long", fullCase(t)))
	db := connect(t, s.Path())
	same(t, "tables that are not STRICT", query(t, db, "SELECT name FROM pragma_table_list WHERE type = 'table' AND NOT strict AND name NOT LIKE 'sqlite%'"), nil)

	for _, table := range query(t, db, "SELECT name FROM sqlite_schema WHERE type = 'table'") {
		key := query(t, db, "SELECT name FROM pragma_table_info('"+table+"') WHERE cid = 0")[0]
		for _, statement := range []string{"UPDATE $t SET $k = $k + 9", "DELETE FROM $t", "INSERT OR REPLACE INTO $t SELECT * FROM $t"} {
			_, err := db.ExecContext(t.Context(), strings.NewReplacer("$t", table, "$k", key).Replace(statement))
			wantError(t, err, nil, "cannot be changed")
		}
	}
	_, err := db.ExecContext(t.Context(), "INSERT INTO dispatch VALUES (1, 99, 'plant', 'band', 5)")
	wantError(t, err, nil, "a stored run cannot be changed")
	wantEarlierWork(t, s)
}

func TestBackupNeverReplacesAFile(t *testing.T) {
	s := open(t, populate(t, newPath(t)))
	dir := filepath.Dir(s.Path())
	workbook := filepath.Join(dir, "plan.xlsx")
	check(t, os.WriteFile(workbook, []byte("a workbook"), 0o600))
	before := snapshot(t, dir)

	wantError(t, s.Backup(t.Context(), workbook), store.ErrExists, "already exists")
	for _, suffix := range []string{"", "-journal", "-wal"} {
		wantError(t, s.Backup(t.Context(), s.Path()+suffix), store.ErrExists, "the database itself")
	}
	wantError(t, s.Backup(t.Context(), filepath.Join(dir, "absent", "copy.db")), os.ErrNotExist, "folder", "does not exist")
	wantUnchanged(t, dir, before)
}
