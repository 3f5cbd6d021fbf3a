package importer_test

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
)

// fleetWithBands is a workbook in which much depends on the bands Base and Peak.
func fleetWithBands(t *testing.T) string {
	c := &plan.Case{
		Name:       "fleet",
		Plants:     []plan.Plant{{Name: "Quay", CapacityMW: plan.Some(100), ByBand: []plan.BandRate{{}, {Barred: true}}}},
		Bands:      []plan.Band{{Name: "Base", Hours: 8760}, {Name: "Peak", Hours: 500, MaxBuildProbability: plan.Some(0.5)}},
		Candidates: []plan.Candidate{{Name: "Any", CostPerMWh: 90}, {Name: "Turbine", Band: "Peak", CostPerMWh: 50}},
		Scenarios:  []plan.Scenario{{Name: "Old", Probability: 1, DemandMW: []float64{50, 20}}},
	}
	file, err := excelize.OpenFile(exported(t, c))
	must(t, err)
	_, err = file.NewSheet("Notes")
	must(t, err)
	must(t, file.SetCellValue("Notes", "A1", "Peak"))
	must(t, file.SetCellFormula("Notes", "A2", "2*Bands!B3"))
	must(t, file.SetCellFormula("Notes", "A3", "2*Plants!C2"))
	// When tabs are dragged, Excel renumbers their parts but not their ids.
	for i, id := range []int{1, 2, 6, 4, 7, 3, 5} {
		file.WorkBook.Sheets.Sheet[i].SheetID = id
	}
	path := filepath.Join(t.TempDir(), "fleet.xlsx")
	must(t, file.SaveAs(path))
	return path
}

func writeDemand(t *testing.T, into string, bands ...plan.Band) (path, dependents string) {
	c := &plan.Case{Bands: bands, Scenarios: []plan.Scenario{{Name: "2023", Probability: 1, DemandMW: slices.Repeat([]float64{30}, len(bands))}}}
	var workbook bytes.Buffer
	found, err := importer.WriteDemand(&workbook, c, into)
	must(t, err)
	path = filepath.Join(t.TempDir(), "case.xlsx")
	must(t, os.WriteFile(path, workbook.Bytes(), 0o600))
	return path, fmt.Sprintln(found)
}

func wantPhrases(t *testing.T, got string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(got, phrase) {
			t.Errorf("%s\nlacks %q", got, phrase)
		}
	}
}

func TestWriteDemandKeepsTheOtherSheets(t *testing.T) {
	into := fleetWithBands(t)
	bands, err := importer.ReadBands(into)
	must(t, err)
	bands[1].Hours = 120
	path, dependents := writeDemand(t, into, bands...)
	wantPhrases(t, dependents, `Candidates!B3: candidate "Turbine" is for band "Peak", which now lasts 120 hours, not 500`, "Heat rates!C1", "Bands!C3", "Notes!A2")

	want := read(t, into).Case
	want.Bands[1].Hours, want.Scenarios = 120, []plan.Scenario{{Name: "2023", Probability: 1, DemandMW: []float64{30, 30}}}
	if got := read(t, path).Case; got.Hash() != want.Hash() {
		t.Errorf("got %+v, want %+v", got, want)
	}

	before, err := excelize.OpenFile(into)
	must(t, err)
	after, err := excelize.OpenFile(path)
	must(t, err)
	if got, want := after.GetSheetList(), before.GetSheetList(); !slices.Equal(got, want) {
		t.Errorf("got sheets %q, want %q", got, want)
	}
	for _, name := range after.GetDefinedName() {
		if !strings.Contains(name.RefersTo, name.Scope) {
			t.Errorf("the print titles of %s are %s", name.Scope, name.RefersTo)
		}
	}
	fixed, _ := after.GetCellFormula("Notes", "A2")
	value, _ := after.GetCellValue("Notes", "A2")
	if kept, _ := after.GetCellFormula("Notes", "A3"); fixed != "" || value != "1000" || kept != "2*Plants!C2" {
		t.Errorf("A2 is %q from %q, and A3 is %q; want a plain 1000 and the formula", value, fixed, kept)
	}
}

func TestWriteDemandReportsVanishedBands(t *testing.T) {
	path, dependents := writeDemand(t, fleetWithBands(t), plan.Band{Name: "Band 1", Hours: 8760}, plan.Band{Name: "Band 2", Hours: 90})
	wantPhrases(t, dependents,
		`Bands!C3: the max_build_probability of band "Peak" is not carried over`,
		`Candidates!B3: candidate "Turbine" is for band "Peak", which no longer exists`,
		`Heat rates!C1: this column is for band "Peak", which no longer exists`,
		`Notes!A1: band "Peak" no longer exists`)

	// Skipping either would let the case be solved with another meaning.
	_, err := importer.Read(path)
	wantPhrases(t, fmt.Sprint(err), "Candidates!B3", "Heat rates!C1")
}

func TestWriteDemandKeepsTheNamesOfTheTabs(t *testing.T) {
	into := "testdata/messy/japanese.xlsx"
	bands, err := importer.ReadBands(into)
	must(t, err)
	path, _ := writeDemand(t, into, bands...)
	before, err := excelize.OpenFile(into)
	must(t, err)
	after, err := excelize.OpenFile(path)
	must(t, err)
	if got, want := after.GetSheetList(), before.GetSheetList(); !slices.Equal(got, want) {
		t.Errorf("got sheets %q, want %q", got, want)
	}
	if got := read(t, path).Case.Scenarios; len(got) != 1 || got[0].Name != "2023" {
		t.Errorf("got scenarios %v, want the new one", got)
	}
}

func TestWorkbookThatCannotBeEditedIsCopiedAsValues(t *testing.T) {
	into := edited(t, cleanPath, func(e editor) {
		must(t, e.AddTable("Bands", &excelize.Table{Range: "A1:B4", Name: "Layers"}))
		must(t, e.AddSlicer("Plants", &excelize.SlicerOptions{Name: "band", Cell: "P1", TableSheet: "Bands", TableName: "Layers"}))
	})
	want := read(t, cleanPath).Case
	path, dependents := writeDemand(t, into, want.Bands...)
	wantPhrases(t, dependents, "the copy holds only values", "a slicer may depend on the sheet Bands")
	if diff := cmp.Diff(want.Plants, read(t, path).Case.Plants); diff != "" {
		t.Errorf("plants differ (-want +got):\n%s", diff)
	}
}

func TestCopyOfValuesKeepsDatesThatCountFrom1904(t *testing.T) {
	into := edited(t, cleanPath, func(e editor) {
		must(t, e.AddTable("Bands", &excelize.Table{Range: "A1:B4", Name: "Layers"}))
		must(t, e.AddSlicer("Plants", &excelize.SlicerOptions{Name: "band", Cell: "P1", TableSheet: "Bands", TableName: "Layers"}))
		must(t, e.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
		_, err := e.NewSheet("Outages")
		must(t, err, e.SetCellValue("Outages", "A1", time.Date(2026, time.May, 3, 9, 30, 0, 0, time.UTC)))
	})
	path, dependents := writeDemand(t, into, read(t, cleanPath).Case.Bands...)
	wantPhrases(t, dependents, "the copy holds only values")
	copied, err := excelize.OpenFile(path)
	must(t, err)
	if got, _ := copied.GetCellValue("Outages", "A1"); got != "2026-05-03 09:30" {
		t.Errorf("got the date %s, want 2026-05-03 09:30", got)
	}
}

func TestWriteDemandIntoFilesOfAnOnlineSpreadsheet(t *testing.T) {
	const from = "testdata/messy/csv-folder"
	into := t.TempDir()
	files, err := os.ReadDir(from)
	must(t, err)
	for _, file := range files {
		content, err := os.ReadFile(filepath.Join(from, file.Name()))
		must(t, err, os.WriteFile(filepath.Join(into, "The resource plan of this year - "+file.Name()), content, 0o600))
	}
	want := read(t, from).Case
	path, _ := writeDemand(t, into, want.Bands...)
	if diff := cmp.Diff(want.Plants, read(t, path).Case.Plants); diff != "" {
		t.Errorf("plants differ (-want +got):\n%s", diff)
	}
}

func TestWriteDemandRefusesToLeaveOutAnInputSheet(t *testing.T) {
	into := filepath.Join(t.TempDir(), "case")
	must(t, os.CopyFS(into, os.DirFS("testdata/messy/csv-folder")))
	must(t, os.WriteFile(filepath.Join(into, "Fuels.csv"), []byte("fuel,annual_limit\n\"Gas,5\n"), 0o600))
	_, err := importer.WriteDemand(io.Discard, read(t, cleanPath).Case, into)
	wantPhrases(t, fmt.Sprint(err), "Fuels: it cannot be copied")
}
