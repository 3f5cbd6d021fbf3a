package web

import (
	"bytes"
	"database/sql"
	"net/http"
	"net/url"
	"testing"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
)

func TestAnExpansionWorkbookCannotTakeAOneYearName(t *testing.T) {
	s := newSite(t)
	s.keep(harbour())
	c := cove()
	c.Name = harbour().Name
	var content bytes.Buffer
	if err := importer.WriteCase(&content, c); err != nil {
		t.Fatal(err)
	}
	review := s.drop("/import", file{"long.xlsx", content.Bytes()}).says("It needs a name of its own", "a stored one-year case").omits("Store as").address
	s.post(review, url.Values{"name": {c.Name}}).says("It needs a name of its own")
	s.get(review + "?name=long").says("A new case, long")
}

func TestAPlanAlteredAfterItWasShownIsRefused(t *testing.T) {
	s := newSite(t)
	s.solvedExpansion(cove())
	s.get("/runs/1").says("43,918,000")
	db, err := sql.Open("sqlite", s.database)
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	if _, err := db.ExecContext(t.Context(), "DROP TRIGGER years_no_update; UPDATE years SET cost = cost / 2"); err != nil {
		t.Fatal(err)
	}
	s.get("/runs/1").is(http.StatusInternalServerError).says("does not agree with its input")
}

func TestStoppingKeepsTheBestExpansionPlan(t *testing.T) {
	s := newSite(t)
	c := expansiontest.Shape{Years: 15, Futures: 9, Weathers: 1, Plants: 30}.Thermal(1)
	if _, err := s.bench.Import(t.Context(), &importer.Input{Content: c}, workbench.ImportOptions{Case: "long"}); err != nil {
		t.Fatal(err)
	}
	s.patience = 0
	job := s.post("/case/solve?name=long", url.Values{"gap": {"0"}}).says("Not proven yet").address
	eventually(t, "a first plan", func() bool {
		trail := s.jobs.Running()[0].State().Trail
		return len(trail) > 0 && trail[len(trail)-1].BestCost.Set
	})
	s.get(job).says("Best plan so far").omits("a year")
	s.post(job+"/stop", nil)
	eventually(t, "the end", func() bool { return s.get(job+"/progress").Code == http.StatusNoContent })
	s.get(job).says("Not proven optimal", "was interrupted", "The decision")
}
