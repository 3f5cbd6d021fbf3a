package web

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/plan"
)

func TestPagesOfAnEarlierVersionSaySo(t *testing.T) {
	s, c := newSite(t), harbour()
	s.solved(c)
	s.post("/case/sweep?name=harbour", url.Values{"range": {"demand*=1,2"}}).omits("stored since")
	c.CO2Price = 4
	s.solved(c)
	for _, address := range []string{"/runs/1", "/runs/1/fleet", "/sweeps/1", "/case/what-if?name=harbour&version=1"} {
		s.get(address).says("This is version 1. Version 2 has been stored since.")
	}
	s.get("/runs/1").says("Try this plan on version 2")
	s.get("/runs/2").omits("stored since")
}

func TestAnOldPlanIsPricedOnANewerVersion(t *testing.T) {
	s, c := newSite(t), harbour()
	s.solved(c)
	// The old plan leaves the plant's new 40 MW idle. The best runs 140 MW for 2,800,000.
	c.Plants[0].CapacityMW = plan.Some(140)
	s.solved(c)
	s.get("/runs/1/regret?name=harbour").says("tried on harbour@2", "3,500,000 EUR", "2,800,000 EUR", "The regret is 700,000 EUR", "Peak 100 140 50% 0%")
	if sheet := s.get("/runs/1/regret.xlsx?name=harbour&version=2").sheet("Regret"); !strings.Contains(sheet, "700,000") {
		t.Errorf("the report says %s", sheet)
	}
	s.get("/compare?run=1&run=2").says("Price the first plan")
	s.get("/runs/2/regret?name=harbour&version=1").says("cannot be carried out", "Quay").omits("The regret is")
}

func TestAVariantFollowsItsBase(t *testing.T) {
	s, c := newSite(t), harbour()
	s.solved(c)
	s.post("/case/what-if", url.Values{"name": {"harbour"}, "variant": {"dear gas"}, "fuel.Gas": {"25"}}).says("4,000,000 EUR").omits("moved on")
	s.post("/case/reapply?name=harbour", nil).is(http.StatusBadRequest).says("no edits to reapply")

	c.CO2Price = 4
	s.keep(c)
	s.get("/runs/2").says("Its base has moved on", "Make its edits to version 2")
	s.post("/case/reapply?name=dear+gas&version=1", nil).says("Version 2", "4,200,000 EUR").omits("moved on")
}

func TestAWorkbookDroppedOnACaseIsItsNextVersion(t *testing.T) {
	s, c := newSite(t), harbour()
	c.Name = "north & south"
	s.keep(c)
	const address = "/import?name=north%20%26%20south"
	offers := func(got reply) {
		if !strings.Contains(got.says("Drop the next version of north & south").Body.String(), `action="`+address+`"`) {
			t.Errorf("%s sends a workbook elsewhere", got.address)
		}
	}
	offers(s.get("/case?name=north+%26+south"))
	offers(s.drop(address, file{"broken.xlsx", nil}))

	c.Name, c.CO2Price = "fleet final 2", 4
	s.drop(address, workbook(t, c)).says("What changed from version 1 of north & south")
}

func TestAnImportNeverUndoesChangesThatItDidNotShow(t *testing.T) {
	s, c := newSite(t), harbour()
	s.keep(c)
	review := s.drop("/import", workbook(t, c)).says("Nothing has changed")
	if !strings.Contains(review.Body.String(), `name="next" value="2"`) {
		t.Fatal("the form does not say which version it would make")
	}
	c.CO2Price = 4
	s.keep(c) // from another tab

	again := s.post(review.address, url.Values{"next": {"2"}, "note": {"Spring"}}).says("Not stored yet", "co2_price Changed 4 0")
	if !strings.Contains(again.Body.String(), `value="Spring"`) {
		t.Error("the note was lost")
	}
	s.get("/case?name=harbour").omits("Version 3")
	for range 2 { // as after Back
		s.post(review.address, url.Values{"next": {"3"}}).says("Version 3").omits("Version 4").omits("Not stored")
	}
}

func TestABackupIsAWorkingDatabase(t *testing.T) {
	s := newSite(t)
	s.solved(harbour())
	s.get("/").says("Download a backup")
	sent := s.post("/backup", nil).is(http.StatusOK)
	if name := sent.Header().Get("Content-Disposition"); !strings.HasPrefix(name, "attachment; filename=test-20") || !strings.HasSuffix(name, ".db") {
		t.Errorf("it is saved as %s", name)
	}
	if left, _ := os.ReadDir(s.scratch); len(left) > 0 {
		t.Errorf("the backup left %v", left)
	}
	path := filepath.Join(t.TempDir(), "copy.db")
	if err := os.WriteFile(path, sent.Body.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	restored := workbench.New(path)
	defer restored.Close()
	if solved, err := restored.Run(t.Context(), "harbour"); err != nil || solved.Run.ExpectedCost.Value != 3_500_000 {
		t.Errorf("got %+v, %v; want the run of 3,500,000", solved.Run, err)
	}
}

func TestAnExpansionDraftIsNotOfACaseNamedLikeItsVersion(t *testing.T) {
	s, other := newSite(t), harbour()
	other.Name, other.Plants[0].Name = "harbour@1", "Elsewhere"
	s.keep(harbour())
	s.keep(other)
	if plants := s.get("/case/expansion.xlsx?name=harbour&version=1").sheet("Plants"); !strings.Contains(plants, "Quay") {
		t.Errorf("got the plants %s, want Quay", plants)
	}
}
