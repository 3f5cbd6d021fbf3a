package store_test

import (
	"testing"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

var (
	skipped = plan.Warning{Sheet: "Plants", Cell: "F1", Message: "OPEX was skipped", AffectsCost: true}
	region  = plan.Warning{Sheet: "Plants", Cell: "G1", Message: "Region was skipped"}
)

func saveWarned(t *testing.T, s *store.Store, warnings ...plan.Warning) plan.Version {
	t.Helper()
	entry := store.Entry{Case: sampleCase("warned", 1, 2), Version: plan.Version{Source: "a.xlsx"}, Warnings: append([]plan.Warning{}, warnings...)}
	v, _, err := s.Save(t.Context(), entry)
	check(t, err)
	return v
}

func TestWarningsAreThoseOfTheLatestFile(t *testing.T) {
	s := open(t, newPath(t))
	db := connect(t, s.Path())
	id := saveRun(t, s, sampleRun(saveWarned(t, s), 1, 0)).ID
	for _, want := range [][]plan.Warning{{region}, {skipped, region}, {skipped, region}, nil, {skipped}} {
		same(t, "version", saveWarned(t, s, want...).Number, 1)
		importCase(t, s, sampleCase("warned", 1, 2)) // knows of no file, so it changes nothing
		run, err := s.Run(t.Context(), id)
		check(t, err)
		same(t, "warnings", run.Warnings, want)
	}
	same(t, "readings", query(t, db, "SELECT count(*) FROM readings"), []string{"4"})
	same(t, "view", query(t, db, "SELECT * FROM run_warnings"), []string{"1|warned|1|a.xlsx|Plants|F1|OPEX was skipped|1"})
}
