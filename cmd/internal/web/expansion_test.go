package web

import (
	"bytes"
	"fmt"
	"net/http"
	"net/url"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/capplan/capplan/cmd/internal/demo"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
)

// cove has a flat load and no discounting. Quay costs 8.76 million a year, and a turbine
// 2.5 million a year and 175,200 for each MW that it runs. One is ordered in 2030, and
// High orders another in 2031: 8.76 + 14.764 + (14.764 + 26.024) / 2 = 43.918 million.
func cove() *expansion.Case {
	peaks := func(future string, last float64) expansion.Trend {
		return expansion.Trend{Future: future, Quantity: expansion.QuantityPeakMW,
			Figures: []expansion.Figure{{Year: 2030, Value: 100}, {Year: 2031, Value: 120}, {Year: 2032, Value: last}}}
	}
	return &expansion.Case{
		Name: "cove", Currency: "EUR", FirstYear: 2030, LastYear: 2032, UnservedCost: 1000, ReserveMargin: plan.Some(0),
		Plants: []expansion.Plant{{Name: "Quay", CapacityMW: 100, Technology: expansion.Technology{Fuel: "Coal", HeatRate: plan.Some(5), FuelPrice: plan.Some(2)}}},
		Candidates: []expansion.Candidate{{
			Name: "Turbine", CapitalCostPerMW: 1e6, LifeYears: 20, UnitMW: plan.Some(50), LeadYears: 1, Technology: expansion.Technology{VOMPerMWh: 20},
		}},
		Futures: []expansion.Future{{Name: "Low", Probability: 0.5}, {Name: "High", Probability: 0.5, KnownIn: 2031}},
		Outlook: []expansion.Trend{peaks("Low", 120), peaks("High", 170)},
		Hours:   expansion.Hours{Load: []float64{100}, Duration: []float64{8760}},
	}
}

func (s site) solvedExpansion(c *expansion.Case) {
	s.Helper()
	imported, err := s.bench.Import(s.Context(), &importer.Input{Content: c, Source: "test.xlsx"}, workbench.ImportOptions{})
	if err == nil {
		_, err = s.bench.Solve(s.Context(), imported.Version, expansion.DefaultOptions())
	}
	if err != nil {
		s.Fatal(err)
	}
}

func TestThePagesOfAnExpansionSolvedByHand(t *testing.T) {
	s := newSite(t)
	s.solvedExpansion(cove())
	s.get("/runs/1").says("Proven optimal", "the gap is 0 EUR", "43,918,000 EUR", "Now, in 2030: order 1 × Turbine (50 MW).", "Peak load heads for 170 MW in 2032, not 120")
	s.get("/runs/1/schedule").says("2030 All futures 100% Order Turbine 1 50 2031 50,000,000", "2031 High 50% Order Turbine 1 50 2032")
	s.get("/runs/1/capacity").says("average of all futures", "2032 145 145 100 175")
	s.get("/runs/1/capacity?future=High").says("Load against firm capacity: High", "2032 170 170 100 200")
	s.get("/runs/1/capacity?future=Average+of+all+futures&year=x").says("2032 145 145 100 175")
	s.get("/runs/1/cost").says("Total 43,918,000", "High 50% 2031 2031 100")
	s.get("/runs/1/week?future=Low&year=2031").says("2031 (Low)", "1 8,760 120 100 20")
	s.get("/runs/1/search").says("the gap is 0 EUR", "Node log", "Cut log")
	s.get("/runs/1/builds").says("The decision")
	s.get("/case/inputs?name=cove").says("Input: Outlook", "High peak_mw 100 120 170", "first_year 2030")
	if charts := s.get("/runs/1/report.xlsx?future=High").sheet("Chart data"); !strings.Contains(charts, "Energy mix: High") {
		t.Errorf("the report draws %s", charts)
	}
}

func TestAnInfeasibleExpansionNamesTheYear(t *testing.T) {
	s, c := newSite(t), cove()
	c.Candidates[0].LeadYears = 2
	s.solvedExpansion(c)
	for _, page := range []string{"", "/cost", "/week"} {
		s.get("/runs/1"+page).says("Infeasible", "2031", "20 MW", "Turbine").omits("Present value")
	}
}

func TestSlidersOfAnExpansion(t *testing.T) {
	s := newSite(t)
	s.solvedExpansion(cove())
	const page = "/case/what-if?name=cove"
	s.get(page).says("Proven optimal", "Load forecast", "Coal price", "Capital cost of new plant").omits("Tighten the proof")
	s.get(page + "&capital=1").says("+62,500 EUR on version 1") // 1% of 2.5 turbine-years
	s.get(page + "&fuel.Coal=10").says("+2.628 million EUR on version 1")
	// At 80%, only High needs a turbine: 7.008 + 8.4096 + (8.4096 + 17.5672) / 2 = 28.406 million.
	s.get(page+"&demand=-20").says("28.41 million EUR", "Order nothing and close nothing in 2030.", "-15.51 million EUR on version 1")
	s.get(page+"&demand=10").says("Infeasible", "2030")
	s.post(page, url.Values{"demand": {"-20"}, "variant": {"Slump"}}).says("Slump, run 2", "28,406,000 EUR")
}

func TestEveryPageOfVariedExpansions(t *testing.T) {
	s := newSite(t)
	for seed := range uint64(5) {
		c := expansiontest.Small(seed)
		c.Name = fmt.Sprint("case ", seed)
		s.solvedExpansion(c)
		addresses := []string{"/case/what-if?name=" + url.QueryEscape(c.Name) + "&demand=-3&capital=4"}
		for _, page := range []string{"", "/schedule", "/capacity", "/energy", "/cost", "/reliability", "/week", "/search"} {
			addresses = append(addresses, fmt.Sprintf("/runs/%d%s", seed+1, page))
		}
		for _, address := range addresses {
			if page := s.get(address).is(200).Body.String(); strings.Contains(page, "NaN") || strings.Contains(page, "Inf ") || strings.Contains(page, "%!") {
				t.Errorf("%s shows a number that is none", address)
			}
		}
	}
}

func TestBrowserFromAnExpansionWorkbookToItsComparison(t *testing.T) {
	s := newSite(t)
	b := openTab(t, s)
	var content bytes.Buffer
	if err := importer.WriteCase(&content, cove()); err != nil {
		t.Fatal(err)
	}
	b.sees("main", "Its expansion plan")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{filepath.Join(onDisk(t, file{"cove.xlsx", content.Bytes()}), "cove.xlsx")}))
	b.sees("main", "A new case, cove")
	b.press("#store", kb.Enter)
	b.sees(".stats", "43,918,000 EUR")

	b.press(`.tabs a[href$="/capacity"]`, kb.Enter)
	b.press("#choose-future", "H")
	b.sees("main", "Load against firm capacity: High")
	b.press(`.tabs a[href*="/week"]`, kb.Enter)
	b.sees("main", "2032 (High)")

	b.press(`.heading a[href^="/case/what-if"]`, kb.Enter)
	b.press(`[name=capital] + [type=range]`, kb.ArrowRight)
	b.sees("#answer", "+62,500 EUR on version 1")
	b.press("[name=variant]", "Costly")
	b.press("#save", kb.Enter)
	b.sees(".stats", "43,980,500 EUR")

	b.press(`.heading a[href^="/compare"]`, kb.Enter)
	b.sees("main", "62,500 EUR")
	if found, err := b.download(".heading .primary", "compare-run-1-to-2.xlsx").SearchSheet("Summary", "43,980,500", true); len(found) == 0 {
		t.Errorf("the comparison lacks the new cost: %v", err)
	}
}

func TestBrowserTightensAProofUntilASliderMoves(t *testing.T) {
	s, c := newSite(t), expansiontest.Shape{Years: 20, Futures: 9, Weathers: 1, Plants: 30}.Thermal(1) // far too hard for one round
	if _, err := s.bench.Import(t.Context(), &importer.Input{Content: c}, workbench.ImportOptions{Case: "hard"}); err != nil {
		t.Fatal(err)
	}
	// A later round is held back until the browser gives it up.
	var asked, abandoned atomic.Int32
	b := openTab(t, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !r.URL.Query().Has("round") {
			s.ServeHTTP(w, r)
			return
		}
		asked.Add(1)
		select {
		case <-r.Context().Done():
			abandoned.Add(1)
		case <-t.Context().Done():
		}
	}))
	b.do(chromedp.Navigate(b.url + "/case/what-if?name=hard"))
	eventually(t, "a request for a closer proof", func() bool { return asked.Load() == 1 })
	b.sees("#verdict", "Tightening the proof")
	if !b.holds(`!document.querySelector("#answer").inert`) {
		t.Error("the answer is withdrawn while its proof is tightened")
	}
	b.press("#knob-0 + [type=range]", kb.ArrowLeft)
	eventually(t, "the old proof to be given up, and a new one begun", func() bool { return abandoned.Load() == 1 && asked.Load() == 2 })
}

// BenchmarkExpansionSlider times one move of a slider on the demo, from the request to
// the page with the first plan.
func BenchmarkExpansionSlider(b *testing.B) {
	s, c := newSite(b), demo.Expansion()
	s.solvedExpansion(c)
	var slowest time.Duration
	for move := 0; b.Loop(); move++ {
		started := time.Now()
		s.get(fmt.Sprintf("/case/what-if?name=%s&demand=%d&fuel.Gas=%d&capital=%d", c.Name, -move%11, move*7%101-50, move*13%61-30)).says("The decision")
		slowest = max(slowest, time.Since(started))
	}
	b.ReportMetric(slowest.Seconds()*1000, "slowest-ms")
}
