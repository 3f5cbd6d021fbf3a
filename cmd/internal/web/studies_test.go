package web

import (
	"bytes"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
)

func TestAnUploadShowsWhatChangedBeforeItIsStored(t *testing.T) {
	s, c := newSite(t), harbour()
	s.solved(c)
	c.Plants[0].FuelPrice = plan.Some(3)
	review := s.drop("/import", workbook(t, c)).says("What changed from version 1", "Plants Quay fuel_price Changed 2 3 +50% EUR per unit of fuel")
	s.get("/case?name=harbour").omits("Version 2").omits("Fuel price of Quay")
	s.get(review.address + "?name=port").says("A new case, port")

	s.post(review.address, url.Values{"note": {"New contract"}, "solve": {""}}).says("4,500,000 EUR")
	s.get("/case?name=harbour").says("New contract", "3.5 million EUR", "4.5 million EUR")
	s.get("/case/changes?name=harbour").says("fuel_price Changed 2 3")
	s.get("/compare?run=1&run=2").says("Fuel prices +1 million", "Fuel prices +1,000,000 +28.6%")
	s.get("/compare?run=2&run=1").says("Fuel prices -1 million")
	s.get("/compare?run=1").is(http.StatusBadRequest).says("Tick from 2")
}

func TestEachRunKeepsItsCurrency(t *testing.T) {
	s, c := newSite(t), harbour()
	s.solved(c)
	c.Currency = "GBP"
	s.solved(c)
	s.get("/runs").says("3,500,000 EUR", "3,500,000 GBP")
	s.get("/compare?run=1&run=2").is(http.StatusBadRequest).says("converts no currency")
}

func TestASlowComparisonShowsProgressFirst(t *testing.T) {
	s, c := newSite(t), harbour()
	s.solved(c)
	c.CO2Price = 4
	s.solved(c)
	s.patience = 0
	address := s.get("/compare?run=1&run=2").is(http.StatusOK).address
	eventually(t, "the waterfall", func() bool { return strings.Contains(s.get(address).text(), "CO2 price +200,000") })
}

func TestStoppedWorkIsNotRecalled(t *testing.T) {
	s := newSite(t)
	s.solved(endless())
	s.patience = 0
	job := s.get("/runs/1/risk?full").says("Working").address
	s.patience = time.Minute
	s.post(job+"/stop", nil).is(http.StatusServiceUnavailable).says("was stopped")
	s.patience = 0
	if again := s.get("/runs/1/risk?full").says("Working").address; again == job {
		t.Error("the stopped job was recalled")
	}
}

func TestRiskOfACaseSolvedByHand(t *testing.T) {
	s := newSite(t)
	s.solved(harbour())
	for _, address := range []string{"/runs/1/risk", "/runs/1/risk?full"} {
		s.get(address).says("Low 50% 2,000,000", "High 50% 5,000,000", "dearest 5% 5,000,000")
	}
}

func TestASweepFindsTheFlip(t *testing.T) {
	s := newSite(t)
	s.keep(harbour())
	const form = "/case/sweep?name=harbour"
	// Above today's demand, Low needs a turbine too.
	swept := s.post(form, url.Values{"vary": {"demand"}, "from.demand": {"-2"}, "to.demand": {"2"}, "points.demand": {"5"}})
	swept.says("All 5 points are proven optimal", "Between × 1 and × 1.00000", "1.01 Optimal 4,060,000 +560,000")

	s.post(form, url.Values{"vary": {"co2"}, "range": {"candidates.cost_per_mwh=50,60"}}).says("All 22 points")
	s.post(form, url.Values{"swing": {"10"}}).says("What matters most", "Fuel price (Gas) -200,000 / +200,000", "Each input moves from × 0.9 to × 1.1")
	s.post(form, nil).is(http.StatusBadRequest).says("Tick one input")
	s.post(form, url.Values{"vary": {"demand", "co2", "fixed"}}).is(http.StatusBadRequest).says("one or two inputs")
	s.post(form, url.Values{"range": {"plants[Pier].capacity_mw=1..2"}}).is(http.StatusBadRequest).says("matches nothing")
	s.crawl(omitsNaN, form)
}

func TestASweepLeadsWithItsWeightiestFlips(t *testing.T) {
	s, c := newSite(t), harbour()
	// Each future starts to build at its own factor, between 1 and 2.
	c.Scenarios = nil
	for n := range 10 {
		c.Scenarios = append(c.Scenarios, plan.Scenario{Name: fmt.Sprint("Future ", n), Probability: 0.1, DemandMW: []float64{float64(53 + 5*n)}})
	}
	c.Plants[0].FuelPrice = plan.Some(0.01)
	s.keep(c)
	swept := s.post("/case/sweep?name=harbour", url.Values{"range": {"demand*=1..2 points 21"}})
	swept.says("These 6 move the most new plant. The table of break-evens lists all 10.", "New plant moved expected MW")
	_, tables, _ := strings.Cut(swept.text(), "Where the decision flips")
	lead, all, _ := strings.Cut(tables, "These 6 move")
	if strings.Count(lead, "Peak ") != 6 || strings.Count(all, "Peak ") != 10 {
		t.Errorf("want 6 flips and then 10: %s", tables)
	}
}

func TestAStoppedSweepSaysSo(t *testing.T) {
	s := newSite(t)
	s.keep(endless())
	s.patience = 0
	job := s.post("/case/sweep?name=endless", url.Values{"range": {"demand*=0.9..1.1 points 10000"}}).says("Working").address
	s.patience = time.Minute
	s.post(job+"/stop", nil).says("Not finished", "Solve the rest")
}

// load is a year of hours in which North is at 80 MW but for a daily hour at 100.
func load() file {
	var csv strings.Builder
	csv.WriteString("Time,North (MW),South (MW)\n")
	for at := time.Date(2023, 1, 1, 0, 0, 0, 0, time.UTC); at.Year() == 2023; at = at.Add(time.Hour) {
		fmt.Fprintf(&csv, "%s,%d,%d\n", at.Format("2006-01-02 15:04"), 80+20*(at.Hour()/23), 30+at.Hour())
	}
	return file{"load.csv", []byte(csv.String())}
}

func TestFilesThatDoNotShowTheirEncoding(t *testing.T) {
	s := newSite(t)
	asked := s.drop("/import",
		file{"Plants.csv", []byte("plant,capacity_mw,vom_per_mwh\n\xba\xb8\xb7\xc9,100,10\n")},
		file{"Bands.csv", []byte("band,hours\nBase,8760\n")},
		file{"Candidates.csv", []byte("candidate,fixed_cost,cost_per_mwh\nTurbine,1000,50\n")},
		file{"Scenarios.csv", []byte("band,demand_mw,probability\nBase,90,1\n")},
	).says("보령", "“Encoding”", "Read the files again")
	page, _, _ := strings.Cut(asked.address, "?")
	s.get(page + "?encoding=euc-kr").says("Ready to use")
	s.post(page, url.Values{"name": {"coast"}, "encoding": {"euc-kr"}})
	s.get("/case/inputs?name=coast").says("보령")

	history := file{"load.csv", bytes.Replace(load().content, []byte("North"), []byte("\xba\xb8\xb7\xc9"), 1)}
	page, _, _ = strings.Cut(s.drop("/demand", history).says("Which of these reads right?", "Korean").address, "?")
	s.get(page+"?encoding=euc-kr&encoding=").says("Which columns do you mean?", "보령")
}

func TestDemandFilesFillAWorkbookThatComesWithThem(t *testing.T) {
	s := newSite(t)
	c := &expansion.Case{
		FirstYear: 2030, LastYear: 2030, UnservedCost: 20,
		Plants: []expansion.Plant{{Name: "Ridge", CapacityMW: 50, Technology: expansion.Technology{Profile: "wind"}}},
	}
	var unfilled bytes.Buffer
	if err := importer.WriteExpansionTemplate(&unfilled, c); err != nil {
		t.Fatal(err)
	}
	page, _, _ := strings.Cut(s.drop("/demand", load(), file{"coast.xlsx", unfilled.Bytes()}).says("From coast.xlsx").address, "?")
	s.get(page+"?column=North").says("cannot be stored", "wind").omits("Number of bands")
	s.get(page+"?column=North&profile=wind%3DNowhere").says("Which columns do you mean?", "South")

	const settings = "?profile=wind%3DSouth%40100"
	s.get(page+settings).says("given capacity of 100 MW", "41.5%", "Review and store")
	// The load is 708,100 MWh, of which 50 MW of wind serve 50 × 0.415 × 8,760. The rest costs 20.
	s.post(s.post(page+settings, nil).address, url.Values{"solve": {""}}).says("coast, run 1", "10,526,600")
}

func TestDemandFilesBecomeACase(t *testing.T) {
	s := newSite(t)
	s.keep(harbour())
	asked := s.drop("/demand", load()).says("Which columns do you mean?", "North", "South")
	page, _, _ := strings.Cut(asked.address, "?")
	s.get(page + "?column=North&growth=lots").says("lots").omits("Download the workbook")

	const settings = "?column=North&bands=2&into=harbour"
	s.get(page+settings).says("2023 8,760 100", "Review and store")
	if bands := s.get(page + "/case.xlsx" + settings).sheet("Bands"); !strings.Contains(bands, "365") {
		t.Errorf("the bands are %s", bands)
	}
	review := s.post(page+settings, nil).says("What changed from version 1 of harbour")
	// (80 × 8,760 + 20 × 365) MWh at 20.
	s.post(review.address, url.Values{"solve": {""}}).says("Version 2", "14,162,000 EUR")

	s.drop("/demand", file{"notes.csv", []byte("nothing here")}).says("notes.csv").omits(s.scratch)
}
