package store_test

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

// wantRefusedUntouched opens a path in both ways, and expects its folder not to change.
func wantRefusedUntouched(t *testing.T, path string, cause error, words ...string) {
	t.Helper()
	before := snapshot(t, filepath.Dir(path))
	for _, open := range []func(context.Context, string) (*store.Store, error){store.Open, store.OpenExisting} {
		_, err := open(t.Context(), path)
		wantError(t, err, cause, append(words, path)...)
	}
	wantUnchanged(t, filepath.Dir(path), before)
}

func wantUnchanged(t *testing.T, dir string, before map[string]string) {
	t.Helper()
	if after := snapshot(t, dir); !maps.Equal(before, after) {
		t.Errorf("the files changed: there were %q, and now are %q", slices.Sorted(maps.Keys(before)), slices.Sorted(maps.Keys(after)))
	}
}

func TestOpenExistingCreatesNothing(t *testing.T) {
	dir := t.TempDir()
	check(t, os.WriteFile(filepath.Join(dir, "empty.db"), nil, 0o600))
	for _, name := range []string{"absent.db", "absent/capplan.db", "empty.db"} {
		_, err := store.OpenExisting(t.Context(), filepath.Join(dir, name))
		wantError(t, err, store.ErrNoDatabase, "import a workbook")
	}
	wantUnchanged(t, dir, map[string]string{"empty.db": ""})
}

func TestOddPaths(t *testing.T) {
	names := []string{"a b.db", "a#b.db", "100%.db", "%41.db", "a&mode=ro", "O'Hare; DROP", "東京 1号.db", "-x", "no extension"}
	if runtime.GOOS != "windows" { // which forbids these
		names = append(names, "a?mode=memory", ":memory:", "file:x.db", `a\b "c".db`, "two\nlines")
	}
	for _, name := range names {
		t.Chdir(t.TempDir())
		for _, path := range []string{filepath.Join("copy "+name, name), name} {
			check(t, open(t, populate(t, path)).Backup(t.Context(), path+" 2"))
			backup, err := store.OpenExisting(t.Context(), path+" 2")
			check(t, err)
			wantEarlierWork(t, backup)
			check(t, backup.Close())
		}
		same(t, "files", slices.Sorted(maps.Keys(snapshot(t, "copy "+name))), []string{name, name + " 2"})
		_, err := os.Stat(name)
		check(t, err)
	}
}

func TestOtherFilesAreLeftUntouched(t *testing.T) {
	for _, content := range []string{"\n", "plant,fuel\n", "PK\x03\x04" + strings.Repeat("workbook", 1000)} {
		path := newPath(t)
		check(t, os.WriteFile(path, []byte(content), 0o600))
		wantRefusedUntouched(t, path, store.ErrForeign, "not a capplan database")
	}
	_, err := store.Open(t.Context(), t.TempDir())
	wantError(t, err, store.ErrForeign, "is a folder")

	_, err = store.Open(t.Context(), filepath.Join(populate(t, newPath(t)), "capplan.db"))
	wantError(t, err, nil, "capplan.db")
}

func TestOtherDatabasesAreLeftUntouched(t *testing.T) {
	for name, script := range map[string]string{
		"plain":             "CREATE TABLE notes (x)",
		"like ours":         "PRAGMA user_version = 1; CREATE TABLE cases (id); CREATE TABLE runs (id)",
		"another mark":      "PRAGMA application_id = 7",
		"all in its WAL":    "PRAGMA journal_mode = wal; CREATE TABLE notes (x); INSERT INTO notes VALUES (1)",
		"a write cut short": "CREATE TABLE notes (x); PRAGMA cache_size = 1; BEGIN; INSERT INTO notes VALUES (zeroblob(1e6))",
	} {
		t.Run(name, func(t *testing.T) {
			inUse, dir := newPath(t), t.TempDir()
			execute(t, connect(t, inUse), script)
			check(t, os.CopyFS(dir, os.DirFS(filepath.Dir(inUse)))) // as a crash would leave it
			wantRefusedUntouched(t, filepath.Join(dir, "capplan.db"), store.ErrForeign, "left untouched")
		})
	}
}

func TestTruncatedDatabase(t *testing.T) {
	path := populate(t, newPath(t))
	info, err := os.Stat(path)
	check(t, err)
	for _, size := range []int64{info.Size() - 4096, info.Size() / 2, 4096, 200} {
		check(t, os.Truncate(path, size))
		wantRefusedUntouched(t, path, store.ErrCorrupt, "damaged", "backup")
	}
}

// Whichever page is lost, what is read is either right or refused in plain words.
func TestDamagedPageIsNeverMisread(t *testing.T) {
	const pageBytes = 4096
	path := populate(t, newPath(t))
	sound, err := os.ReadFile(path)
	check(t, err)
	noise, refused := rand.NewChaCha8([32]byte{}), 0
	for start := pageBytes; start < len(sound); start += pageBytes {
		damaged := bytes.Clone(sound)
		_, _ = noise.Read(damaged[start : start+pageBytes])
		check(t, os.WriteFile(path, damaged, 0o600))
		if err := readEarlierWork(t.Context(), path); err != nil {
			wantError(t, err, store.ErrCorrupt, "damaged", "backup")
			refused++
		}
		wantUnchanged(t, filepath.Dir(path), map[string]string{"capplan.db": string(damaged)})
	}
	if pages := len(sound) / pageBytes; refused < pages/2 {
		t.Errorf("damage was noticed on %d pages of %d, want most", refused, pages)
	}
}

// readEarlierWork fails unless the case and the run that populate stored read back.
func readEarlierWork(ctx context.Context, path string) (err error) {
	s, err := store.OpenExisting(ctx, path)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	wantCase, wantRun := earlierWork()
	c, caseErr := s.Case(ctx, wantRun.Input)
	run, runErr := s.Run(ctx, 1)
	nodes, nodeErr := s.Nodes(ctx, 1, store.Page{})
	cuts, cutErr := s.Cuts(ctx, 1, "", store.Page{})
	if err := errors.Join(caseErr, runErr, nodeErr, cutErr); err != nil {
		return err
	}
	if run.NodeLog, run.CutLog = nodes, cuts; !reflect.DeepEqual(c, wantCase) || !reflect.DeepEqual(run, wantRun) {
		return errors.New("earlier work was misread")
	}
	return nil
}

func TestAlteredInputIsRefused(t *testing.T) {
	for _, alteration := range []string{
		"DROP TRIGGER plants_no_update; UPDATE plants SET fuel_price = fuel_price * 1.0000001 WHERE position = 2",
		"DROP TRIGGER versions_no_update; UPDATE versions SET co2_price = 0",
		"DROP TRIGGER demand_no_delete; DELETE FROM demand WHERE position = 1",
		"DROP TRIGGER heat_rates_no_delete; DELETE FROM heat_rates WHERE position = 1",
	} {
		for seed := range uint64(2) {
			s := open(t, newPath(t))
			v := importCase(t, s, sampleCase("north", seed, 3))
			execute(t, connect(t, s.Path()), alteration)
			_, err := s.Case(t.Context(), v)
			wantError(t, err, store.ErrCorrupt, `version 1 of "north"`, "altered")
		}
	}
}

func TestOpenWriteBlocksOnlyWriters(t *testing.T) {
	path := populate(t, newPath(t))
	other := connect(t, path)
	execute(t, other, "BEGIN IMMEDIATE; UPDATE cases SET archived = 1")

	s, err := store.Release{LockWait: time.Millisecond}.Open(t.Context(), path, true)
	check(t, err)
	defer func() { check(t, s.Close()) }()
	wantEarlierWork(t, s)
	check(t, s.Backup(t.Context(), newPath(t)))

	_, _, err = s.Import(t.Context(), sampleCase("north", 1, 2), plan.Version{})
	wantError(t, err, store.ErrBusy, "another program", "try again")
	execute(t, other, "ROLLBACK")
	importCase(t, s, sampleCase("north", 1, 2))
}

func TestWaitingForALockCanBeCancelled(t *testing.T) {
	s := open(t, populate(t, newPath(t)))
	execute(t, connect(t, s.Path()), "BEGIN IMMEDIATE")
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	wantError(t, s.SetArchived(ctx, "earlier", true), context.DeadlineExceeded)
	wantEarlierWork(t, s)
}

func TestCommitsAreFlushedToTheDrive(t *testing.T) {
	s := open(t, newPath(t))
	for name, want := range map[string]int{"fullfsync": 1, "synchronous": 3} {
		got, err := s.Pragma(t.Context(), name)
		check(t, err)
		same(t, name, got, want)
	}
}
