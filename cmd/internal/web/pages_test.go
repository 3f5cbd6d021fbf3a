package web

import (
	"fmt"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
)

func TestAnEmptyWorkbenchOffersTheExample(t *testing.T) {
	s := newSite(t)
	s.get("/").says("Its expansion plan", "Download a template", "Expansion case One-year case")
	s.crawl(func(reply) {}, "/")
	if _, err := os.Stat(s.database); err == nil {
		t.Error("looking made a database")
	}
	s.drop("/import", file{"example.xlsx", s.get("/example.xlsx").Body.Bytes()}).says("Ready to use", "A new case, kestrel-bay")
	s.post("/example", nil).says("kestrel-bay, run 3", "Proven optimal", "Compare with run 2")
	s.post("/example", nil).says("Version 3", "Expected cost by version").omits("Version 4")
}

func TestARefusedFileShowsItsCells(t *testing.T) {
	s := newSite(t)
	content, err := os.ReadFile("../../../importer/testdata/messy/unknown-band.xlsx")
	if err != nil {
		t.Fatal(err)
	}
	refused := s.drop("/import", file{"fleet.xlsx", content}).says("nothing was stored", "Download a marked copy", `Scenarios A9 Band "Peek"`)
	if list := s.get(refused.address + "/marked.xlsx").sheet("capplan problems"); !strings.Contains(list, "Scenarios A9") {
		t.Errorf("the marked copy lists %s", list)
	}
	s.post(refused.address, nil).says("nothing was stored")
	s.drop("/import", file{"notes.xlsx", []byte("not a workbook")}).says("1 problem").omits(s.scratch)
	s.drop("/import", workbook(t, harbour()), workbook(t, harbour())).is(http.StatusBadRequest).says("one workbook at a time")
	if _, err := os.Stat(s.database); err == nil {
		t.Error("a refused file made a database")
	}
}

func harbourCSV() []file {
	return []file{
		{"Plants.csv", []byte("plant,capacity_mw,vom_per_mwh\nQuay,100,20\n")},
		{"Bands.csv", []byte("band,hours\nPeak,1000\n")},
		{"Candidates.csv", []byte("candidate,fixed_cost,cost_per_mwh\nTurbine,1000000,50\n")},
		{"Scenarios.csv", []byte("scenario,probability,Peak\nLow,0.5,100\nHigh,0.5,140\n")},
	}
}

func TestCSVFilesMakeOneCase(t *testing.T) {
	s := newSite(t)
	review := s.drop("/import", harbourCSV()...).says("Ready to use")
	s.post(review.address, url.Values{"name": {"port"}, "solve": {""}}).says("port, run 1", "3,500,000")
}

func TestAReviewSinglesOutWarningsThatCanChangeTheCost(t *testing.T) {
	s, files := newSite(t), harbourCSV()
	files[0] = file{"Plants.csv", []byte("plant,region,capacity_mw,vom_per_mwh\nQuay,North,100,20\n")}
	s.drop("/import", files...).says("Ready to use", `Column "region" was skipped`).omits("Read the warnings first")
	files = append(files, file{"Fuels.csv", nil})
	s.drop("/import", files...).says("Read the warnings first", "1 warning that can change the cost", "has no Fuels. Yes Plants B1").omits("Ready to use")
}

func TestTheResultOfACaseSolvedByHand(t *testing.T) {
	s := newSite(t)
	s.solved(harbour())
	s.get("/runs/1").says("Proven optimal", "3,500,000 EUR", "Chance of building 50%", "High 50% 140 1 × Turbine 40 3,000,000 5,000,000")
	s.get("/runs/1/builds").says("Peak High 50% 140 Turbine 1 40 3,000,000")
	s.get("/runs/1/fleet").says("Quay Gas 100 100 100,000 50,000 2,000,000")
	s.get("/runs/1/limits").says("Plant capacity Quay MW 100 100 Yes 5,000 MW more")
	s.get("/runs/1/search").says("The plan covers 100 MW, and expects 1.5 million EUR a year", "Node log", "Cut log")
	if summary := s.get("/runs/1/report.xlsx").sheet("Summary"); !strings.Contains(summary, "3,500,000") {
		t.Errorf("the report says %s", summary)
	}
	s.drop("/import", file{"back.xlsx", s.get("/case/inputs.xlsx?name=harbour").Body.Bytes()}).says("Nothing has changed since version 1")
}

func TestAnInfeasibleCaseSaysWhatToChange(t *testing.T) {
	s, c := newSite(t), harbour()
	c.Bands[0].MaxBuildProbability = plan.Some(0)
	s.solved(c)
	s.get("/runs/1").says("Infeasible", "Raise it to").omits("Expected cost")
	s.get("/runs/1/fleet").says("What to do")
	s.crawl(omitsNaN, "/")
}

// omitsNaN passes over workbooks, whose zipped bytes may spell anything.
func omitsNaN(got reply) {
	if !strings.Contains(got.address, ".xlsx") {
		got.omits("NaN")
	}
}

func TestEveryPageOfVariedCases(t *testing.T) {
	s := newSite(t)
	for seed := range uint64(6) {
		s.solved(plantest.Shape{Plants: 3, Bands: 3, Levels: 3}.Mixed(seed))
	}
	s.crawl(func(got reply) {
		if page := got.Body.String(); !strings.Contains(got.address, ".xlsx") && (strings.Contains(page, "NaN") || strings.Contains(page, "Inf ") || strings.Contains(page, "%!")) {
			t.Errorf("%s shows a number that is none", got.address)
		}
	}, "/")
}

func TestAThousandPlantsArePagedSortedAndFiltered(t *testing.T) {
	s, c := newSite(t), harbour()
	for n := 2; n <= 1000; n++ {
		c.Plants = append(c.Plants, plan.Plant{Name: fmt.Sprintf("Unit %d", n), Fuel: "Coal", CapacityMW: plan.Some(float64(n)), VOMPerMWh: 900})
	}
	s.solved(c)
	s.get("/runs/1/fleet").says("1–20 of 1,000", "Unit 20 ").omits("Unit 21 ")
	s.get("/runs/1/fleet?plants.page=999").says("981–1,000 of 1,000")
	s.get("/runs/1/fleet?plants.sort=1").says("Unit 9 Coal 9 0 0 0 0 Unit 10 ")
	s.get("/runs/1/fleet?plants.sort=-3").says("a year Unit 1000 Coal 1,000 ")
	s.get("/runs/1/fleet?plants.find=COAL+777").says("Unit 777").omits("Unit 2 ")
	s.get("/runs/1/fleet?plants.find=wind&plants.sort=99&plants.page=x").says("No row matches “wind”")
}

func TestArchiving(t *testing.T) {
	s := newSite(t)
	s.keep(harbour())
	s.post("/case/archive?name=harbour", nil).says("Archived.")
	s.get("/").says("Every case is archived", "Archived cases")
	s.post("/case/archive?name=harbour", url.Values{"restore": {""}}).omits("Archived.")
}

func TestWhatIsMissingIsNamed(t *testing.T) {
	s := newSite(t)
	s.get("/runs/1").is(http.StatusNotFound).says("Nothing is stored yet")
	s.keep(harbour())
	for _, address := range []string{"/runs/1", "/runs/harbour", "/case?name=port", "/case?name=harbour&version=2", "/case?name=harbour&version=x", "/jobs/x", "/static/x", "/x"} {
		s.get(address).is(http.StatusNotFound).says("Not found")
	}
}

func TestExpansionWorkbooksAreOffered(t *testing.T) {
	s := newSite(t)
	s.get("/").says("Expansion case", "Its expansion plan")
	s.post("/example?expansion", nil).says("kestrel-bay-expansion, run 2", "Combined cycle")
	s.post("/example", nil)
	s.get("/case?name=kestrel-bay").says("Plan this fleet over many years")
	for address, wantPlants := range map[string]int{"/expansion-template.xlsx": 0, "/expansion-example.xlsx": 9, "/case/expansion.xlsx?name=kestrel-bay": 8} {
		workbook := importer.File{Path: filepath.Join(t.TempDir(), "case.xlsx")}
		if err := os.WriteFile(workbook.Path, s.get(address).Body.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
		read, err := workbook.ReadPartly()
		if c, ok := read.(*expansion.Case); !ok || len(c.Plants) != wantPlants {
			t.Errorf("%s gave %+v (%v), want an expansion case with %d plants", address, read, err, wantPlants)
		}
	}
}
