package importer_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

func expansionTemplate(t *testing.T, from schema.Case) string {
	return written(t, "template.xlsx", func(w io.Writer) error { return importer.WriteExpansionTemplate(w, from) })
}

func readBack(t *testing.T, path string) *expansion.Case {
	t.Helper()
	input, err := importer.File{Path: path}.Read()
	must(t, err)
	return input.Content.(*expansion.Case)
}

// renameAwkwardly gives awkward names to the things of a case that nothing
// refers to, and a figure of 17 digits to each plant.
func renameAwkwardly(c *expansion.Case, rng *rand.Rand) {
	names := slices.Clone(awkwardNames)
	rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	c.Name, c.Description = names[0], names[1]
	for i := range c.Plants {
		c.Plants[i].Name, c.Plants[i].FOMPerMW = names[i], 1e4*rng.Float64()
	}
	renamed := map[string]string{}
	for s := range c.Futures {
		future := &c.Futures[s]
		renamed[future.Name] = names[len(names)-1-s]
		future.Name, future.SplitsFrom = renamed[future.Name], renamed[future.SplitsFrom]
	}
	for row := range c.Outlook {
		c.Outlook[row].Future = renamed[c.Outlook[row].Future]
	}
}

func TestExpansionExportReadsBackToTheSameHash(t *testing.T) {
	t.Parallel()
	for seed := range uint64(80) {
		want := expansiontest.Small(seed)
		renameAwkwardly(want, rand.New(rand.NewPCG(seed, 3)))
		path := written(t, "export.xlsx", func(w io.Writer) error { return importer.WriteCase(w, want) })
		if seed%4 == 0 {
			path = expansionTemplate(t, want)
		}
		if input, err := (importer.File{Path: path}).Read(); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		} else if input.Content.Hash() != want.Hash() {
			t.Errorf("seed %d: case differs (-want +got):\n%s", seed, cmp.Diff(schema.Case(want), input.Content))
		}
	}
}

func fillInSettings(e editor) { e.col("Case", "B5", 2030, 2039, 0.06, 5000) }

func TestEmptyExpansionTemplate(t *testing.T) {
	empty := expansionTemplate(t, nil)
	_, err := importer.File{Path: empty}.Read()
	wantPhrases(t, fmt.Sprint(err), "Case!B5", "Case!B6", "Case!B7", "Case!B8")

	got := readBack(t, edited(t, empty, func(e editor) {
		fillInSettings(e)
		e.row("Candidates", "A2", "Turbine", 900_000, 30)
		e.row("Hours", "A2", 100)
		e.row("Outlook", "B2", "peak_mw", nil, 120)
		e.row("Outlook", "D1", 2029)
	}))
	want := &expansion.Case{
		Name: "edited", FirstYear: 2030, LastYear: 2039, DiscountRate: 0.06, UnservedCost: 5000,
		Candidates: []expansion.Candidate{{Name: "Turbine", CapitalCostPerMW: 900_000, LifeYears: 30}},
		Outlook:    []expansion.Trend{{Quantity: expansion.QuantityPeakMW, Figures: []expansion.Figure{{Year: 2029, Value: 120}}}},
		Hours:      expansion.Hours{Load: []float64{100}},
	}
	if got.Hash() != want.Hash() {
		t.Errorf("case differs (-want +got):\n%s", cmp.Diff(want, got))
	}
}

// oneYearFleet has a plant of each kind that an expansion case cannot take as it is.
func oneYearFleet() *plan.Case {
	some := plan.Some
	return &plan.Case{
		Name: "north", CO2Price: 30,
		Bands: []plan.Band{{Name: "Peak", Hours: 1000}, {Name: "Base", Hours: 8000}},
		Plants: []plan.Plant{
			{Name: "Plain", CapacityMW: some(100), Availability: some(0.9), HeatRate: some(10), FuelPrice: some(3), HourlyFuelLimit: some(950)},
			{Name: "Starved", CapacityMW: some(100), Availability: some(0.9), HeatRate: some(10), FuelPrice: some(3), HourlyFuelLimit: some(600)},
			{Name: "By band", HourlyFuelLimit: some(400), FuelPrice: some(3), ByBand: []plan.BandRate{{HeatRate: some(16)}, {HeatRate: some(7)}}},
		},
		Candidates: []plan.Candidate{{Name: "Turbine", FixedCost: 4e6, CostPerMW: 10_000, UnitMW: some(50), CostPerMWh: 60, CO2PerMWh: 0.5}},
		Scenarios:  []plan.Scenario{{Name: "Mild", Probability: 0.75, DemandMW: []float64{40, 100}}, {Name: "Hot", Probability: 0.25, DemandMW: []float64{80, 120}}},
	}
}

func carriedOver(t *testing.T, from *plan.Case) *expansion.Case {
	return readBack(t, edited(t, expansionTemplate(t, from), func(e editor) {
		fillInSettings(e)
		e.row("Candidates", "B2", 900_000, 30)
		must(t, e.RemoveRow("Outlook", 2))
	}))
}

func TestExpansionTemplateFromOneYearCase(t *testing.T) {
	some := plan.Some
	want := &expansion.Case{
		Name: "north-expansion", CO2Price: 30, FirstYear: 2030, LastYear: 2039, DiscountRate: 0.06, UnservedCost: 5000,
		Plants: []expansion.Plant{
			{Name: "Plain", CapacityMW: 100, Technology: expansion.Technology{Availability: some(0.9), HeatRate: some(10), FuelPrice: some(3)}},
			{Name: "Starved", CapacityMW: 60, Technology: expansion.Technology{HeatRate: some(10), FuelPrice: some(3)}},
			// (1000 × 16 + 8000 × 7) / 9000 = 8, at which 400 of fuel gives 50 MW.
			{Name: "By band", CapacityMW: 50, Technology: expansion.Technology{HeatRate: some(8), FuelPrice: some(3)}},
		},
		Candidates: []expansion.Candidate{{
			Name: "Turbine", CapitalCostPerMW: 900_000, LifeYears: 30, UnitMW: some(50),
			Technology: expansion.Technology{VOMPerMWh: 60, HeatRate: some(1), FuelPrice: some(0), CO2PerFuel: 0.5},
		}},
		Hours: expansion.Hours{Load: []float64{155, 105, 0}, Duration: []float64{1000, 7000, 760}},
	}
	if got := carriedOver(t, oneYearFleet()); got.Hash() != want.Hash() {
		t.Errorf("case differs (-want +got):\n%s", cmp.Diff(want, got))
	}
}

func TestEquallyLikelyScenariosBecomeWeathers(t *testing.T) {
	from := oneYearFleet()
	from.Scenarios[0].Probability, from.Scenarios[1].Probability = 0.5, 0.5
	want := expansion.Hours{
		Load: []float64{140, 100, 0, 200, 120, 0}, Duration: []float64{1000, 7000, 760, 1000, 7000, 760},
		Weather: []string{"Mild", "Mild", "Mild", "Hot", "Hot", "Hot"},
	}
	if diff := cmp.Diff(want, carriedOver(t, from).Hours); diff != "" {
		t.Errorf("hours differ (-want +got):\n%s", diff)
	}
}

func TestWhatIsLeftToFillInIsMarkedAndRefused(t *testing.T) {
	path := expansionTemplate(t, oneYearFleet())
	_, err := importer.File{Path: path}.Read()
	wantPhrases(t, fmt.Sprint(err), "Case!B6", "Candidates!B2", "Candidates!C2")
	edited(t, path, func(e editor) {
		notes, err := e.GetComments("Candidates")
		must(t, err)
		wantPhrases(t, fmt.Sprint(notes), "it cost 90000 a year for each MW")
		for at, want := range map[[2]string]int{{"Candidates", "B2"}: 1, {"Plants", "B2"}: 0, {"Plants", "B3"}: 1, {"Plants", "E4"}: 1} {
			id, _ := e.GetCellStyle(at[0], at[1])
			if style, err := e.GetStyle(id); err != nil || len(style.Fill.Color) != want {
				t.Errorf("%v is filled with %v (%v), want %d colours", at, style.Fill.Color, err, want)
			}
		}
	})
}

func TestWriteHours(t *testing.T) {
	want := expansiontest.Small(1)
	want.Hours = expansion.Hours{Load: []float64{5, 6}, Profiles: []expansion.Profile{{Name: "tide", Values: []float64{0, 1}}}}
	want.Plants, want.Candidates, want.Fuels, want.Outlook, want.Orders = []expansion.Plant{{Name: "Weir", CapacityMW: 9}}, nil, nil, nil, nil
	into := importer.File{Path: expansionTemplate(t, want)}
	want.Hours = expansion.Hours{Load: []float64{1, 2}, Weather: []string{"2023", "2024"}, Profiles: []expansion.Profile{{Name: "wind", Values: []float64{0.25, 0}}}}

	got := readBack(t, written(t, "hours.xlsx", func(w io.Writer) error {
		found, err := into.WriteHours(w, want.Hours)
		wantPhrases(t, fmt.Sprint(found), `the profile "tide" belonged to the old hours`)
		return err
	}))
	if got.Hash() != want.Hash() {
		t.Errorf("case differs (-want +got):\n%s", cmp.Diff(want, got))
	}
	_, err := importer.File{Path: cleanPath}.WriteHours(io.Discard, want.Hours)
	wantPhrases(t, fmt.Sprint(err), "not an expansion case")
}

func TestTablesPastedOverTheTemplate(t *testing.T) {
	got := readBack(t, edited(t, expansionTemplate(t, nil), func(e editor) {
		fillInSettings(e)
		e.row("Plants", "A1", "plant", "capacity_mw", "last_year", "vom_per_mwh")
		e.row("Plants", "A2", "Quay", 100, 2033, 40)
		e.row("Hours", "A1", "load", "hours")
		e.row("Hours", "A2", 90, 8760)
	}))
	want := []expansion.Plant{{Name: "Quay", CapacityMW: 100, LastYear: 2033, Technology: expansion.Technology{VOMPerMWh: 40}}}
	if diff := cmp.Diff(want, got.Plants); diff != "" || !slices.Equal(got.Hours.Duration, []float64{8760}) {
		t.Errorf("got the hours %v, and plants differ (-want +got):\n%s", got.Hours.Duration, diff)
	}
}
