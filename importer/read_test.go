package importer_test

import (
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
)

// riverside is the case in the clean sample, typed out.
func riverside() *plan.Case {
	plant := func(name, fuel string, mw, availability, rate, price, vom, co2 float64) plan.Plant {
		return plan.Plant{
			Name: name, Fuel: fuel, CapacityMW: plan.Some(mw), Availability: plan.Some(availability),
			HeatRate: plan.Some(rate), FuelPrice: plan.Some(price), VOMPerMWh: vom, CO2PerFuel: co2,
		}
	}
	band := func(name string, hours, low, middle, high float64) plan.Band {
		return plan.Band{Name: name, Hours: hours, Levels: []plan.Level{
			{DemandMW: low, Probability: 0.25}, {DemandMW: middle, Probability: 0.5}, {DemandMW: high, Probability: 0.25},
		}}
	}
	return &plan.Case{
		Name: "riverside", CO2Price: 20,
		Plants: []plan.Plant{
			plant("Rivière 1", "Coal", 1250.5, 0.9, 9.85, 2.15, 4.5, 0.095),
			plant("Harbour CC", "Gas", 1420, 0.95, 6.75, 4.35, 2.5, 0.053),
			plant("Hill GT", "Gas", 380, 0.85, 10.6, 4.35, 5.5, 0.053),
			plant("Quay", "Oil", 240, 0.8, 11.2, 9.45, 6.5, 0.074),
		},
		Bands: []plan.Band{band("Base", 8760, 1500, 1650, 1900), band("Middle", 3900, 700, 860, 1100), band("Peak", 450, 420, 560, 790)},
		Candidates: []plan.Candidate{
			{Name: "Gas turbine", FixedCost: 21.5e6, CostPerMWh: 68.5, UnitMW: plan.Some(240)},
			{Name: "Combined cycle", FixedCost: 74e6, CostPerMWh: 41.5, UnitMW: plan.Some(600)},
		},
		Fuels: []plan.Fuel{{Name: "Gas", AnnualLimit: plan.Some(42e6)}},
	}
}

func TestMessySamples(t *testing.T) {
	data, err := os.ReadFile("testdata/messy/expected.csv")
	must(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) {
			path := filepath.Join("testdata/messy", row[0])
			if row[1] == "same" {
				sameCase(t, read(t, path).Case, riverside())
			} else if got := refusal(t, path); len(got.Problems) != 1 || !strings.Contains(got.Error(), row[2]) {
				t.Errorf("got %v, want one problem that names %s", got, row[2])
			}
		})
	}
}

func TestReferenceCasesSurviveExport(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("../../shared/cases/*/*.xlsx")
	if len(paths) == 0 {
		t.Skip("the reference cases are not in ../shared")
	}
	for _, path := range paths {
		input := read(t, path)
		if filepath.Base(filepath.Dir(path)) == "real" && len(input.Warnings) > 0 {
			t.Errorf("%s: got warnings %v, want none", path, input.Warnings)
		}
		sameCase(t, read(t, exported(t, input.Case)).Case, input.Case)
	}
}

func TestSourceAndDefaultName(t *testing.T) {
	data, err := os.ReadFile(edited(t, cleanPath, func(e editor) { must(t, e.DeleteSheet("Case")) }))
	must(t, err)
	path := filepath.Join(t.TempDir(), "東京 #1 v2.0.xlsm")
	must(t, os.WriteFile(path, data, 0o600))
	input := read(t, path)
	got := []string{input.Case.Name, input.Source, input.SourceHash}
	want := []string{"東京 #1 v2.0", "東京 #1 v2.0.xlsm", fmt.Sprintf("%x", sha256.Sum256(data))}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAllProblemsComeAtOnceInFileOrder(t *testing.T) {
	refused := refusal(t, edited(t, cleanPath, func(e editor) {
		e.row("Case", "B3", -20)
		e.row("Plants", "C2", "tbd", 1.2)
		e.row("Plants", "F5", nil)
		e.row("Bands", "B4", 0)
		e.row("Candidates", "B3", nil)
		e.row("Fuels", "A2", "Lignite")
		e.row("Scenarios", "B3", -5)
		e.row("Scenarios", "C6", 0.6)
	}))
	var got []string
	for _, p := range refused.Problems {
		got = append(got, p.Sheet+"!"+p.Cell)
	}
	want := []string{"Case!B3", "Plants!C2", "Plants!D2", "Plants!F5", "Bands!B4", "Candidates!B3", "Fuels!A2", "Scenarios!B3", "Scenarios!C5"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("places differ (-want +got):\n%s\n%v", diff, refused)
	}
}

func TestProblemsAreSafeToPrint(t *testing.T) {
	got := importer.Problem{Sheet: "A\x1b[2J", Cell: "B2", Message: "one\ntwo\u202e"}.String()
	if want := `A\x1b[2J!B2: one\ntwo\u202e`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestCSVMistakes(t *testing.T) {
	for name, test := range map[string]struct{ file, text, want string }{
		"unquoted thousands": {"Bands.csv", "band,hours\nBase,8,760\nMiddle,3900\nPeak,450\n", "Bands!C2"},
		"unsettled comma":    {"Bands.csv", "band;hours\nBase;8,760\nMiddle;3900\nPeak;450\n", "Bands!B2"},
		"split setting":      {"Case.csv", "setting,value\nco2_price,20,5\n", "Case!C2"},
		"open quote":         {"Bands.csv", "band,hours\nBase,8760\n\"Middle,3900\nPeak,450\n", "A3"},
		"cut short":          {"Candidates.csv", "candidate,fixed_cost,cost_per_mwh,unit_mw\nA,1,2,3\nB,74000000,4", "cut short"},
		"two of one sheet":   {"設備.csv", "plant,capacity_mw\nA,1\n", "both the Plants sheet"},
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			must(t, os.CopyFS(folder, os.DirFS("testdata/messy/csv-folder")))
			must(t, os.WriteFile(filepath.Join(folder, test.file), []byte(test.text), 0o600))
			if got := refusal(t, folder); len(got.Problems) != 1 || !strings.Contains(got.Error(), test.want) {
				t.Errorf("got %v, want one problem that names %s", got, test.want)
			}
		})
	}
}

func TestWrongKindsOfFile(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{
		filepath.Join(folder, "absent.xlsx"):   "does not exist",
		folder:                                 "no CSV files",
		"testdata/messy/csv-folder/Plants.csv": "the folder that holds",
	} {
		if got := refusal(t, path).Error(); !strings.Contains(got, want) {
			t.Errorf("got %q, want it to say %q", got, want)
		}
	}
}

// FuzzSheet reads any text as one sheet, header and all. What is accepted must
// be valid, and must survive export.
func FuzzSheet(f *testing.F) {
	f.Add(uint8(1), "plant;fuel;Capacity (GW)\nA;Gas;1,5\nTotal;;1,5\n")
	f.Add(uint8(1), "Title (kW)\nplant,fuel,capacity,heat rate,fuel price\n,,MW,Btu/kWh,$/MMBtu\nA,Gas,5,9000,3\n* note\n")
	f.Add(uint8(0), "setting,value,unit\nname,a\nco2_price,2,$/kg\n")
	f.Add(uint8(2), "band,hours\nBase,5\nMiddle,4\nPeak,3\nPeak,2\n")
	f.Add(uint8(4), "scenario,probability,Base,Middle,Peak\nA,40%,1,2,3\nB,60%,1,2,3\n")
	f.Add(uint8(5), "plant,Base,Peak\nQuay,x,12\n")
	f.Fuzz(func(t *testing.T, which uint8, text string) {
		folder, sheet := t.TempDir(), plan.Model.Sheets[int(which)%len(plan.Model.Sheets)].Name
		must(t, os.CopyFS(folder, os.DirFS("testdata/messy/csv-folder")))
		must(t, os.WriteFile(filepath.Join(folder, sheet+".csv"), []byte(text), 0o600))
		if input, err := importer.Read(folder); err == nil {
			must(t, input.Case.Validate())
			sameCase(t, read(t, exported(t, input.Case)).Case, input.Case)
		}
	})
}

func TestWarningsSayWhetherTheyAffectCost(t *testing.T) {
	for file, want := range map[string]bool{"hidden-row.xlsx": true, "total-row.xlsx": false, "notes.xlsx": false} {
		warnings := read(t, filepath.Join("testdata/messy", file)).Warnings
		got := slices.ContainsFunc(warnings, func(p importer.Problem) bool { return p.AffectsCost })
		if len(warnings) == 0 || got != want {
			t.Errorf("%s: got %+v, want AffectsCost to be %v", file, warnings, want)
		}
	}
}
