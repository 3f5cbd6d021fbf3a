package importer_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/capplan/capplan/importer"
)

// folderWith returns a small case as CSV files, with one of them as given.
func folderWith(t *testing.T, name, text string) string {
	files := map[string]string{
		"Plants.csv":     "plant;fuel;capacity_mw;heat_rate;fuel_price\nQuay;Gas;240;11,2;9,45\n",
		"Bands.csv":      "band;hours\nBase;8760\n",
		"Candidates.csv": "candidate;fixed_cost;cost_per_mwh\nNew;900;70\n",
		"Scenarios.csv":  "band;demand_mw\nBase;200\n",
	}
	files[name] = text
	folder := t.TempDir()
	for name, text := range files {
		must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	return folder
}

func TestAFolderSharesItsDecimalMark(t *testing.T) {
	got := read(t, folderWith(t, "Bands.csv", "band;hours\nBase;8.760\n"))
	if hours := got.Case.Bands[0].Hours; hours != 8760 || len(got.Warnings) != 1 {
		t.Errorf("got %v hours and %v; want 8760 and one warning", hours, got.Warnings)
	}
	// Another delimiter means another program.
	if got := refusal(t, folderWith(t, "Bands.csv", "band\thours\nBase\t8.760\n")).Problems[0]; got.Cell != "B2" {
		t.Errorf("got %v, want a problem in B2", got)
	}
}

func TestLimitsInAMisnamedFileAreNotLost(t *testing.T) {
	for name, want := range map[string]string{
		"Fuels.xlsx": "not a .csv file", "Fuels": "not a .csv file", "Fuels.csv.csv": "looks meant", "quay_fuels.csv": "looks meant",
	} {
		if got := refusal(t, folderWith(t, name, "fuel;annual_limit\nGas;5\n")).Problems[0].Message; !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	read(t, folderWith(t, "Fuel prices.csv", "fuel;price\nGas;5\n"))
}

func TestEmptyFileIsWarnedOf(t *testing.T) {
	for sheet, content := range map[string]string{"Case": "settings", "Fuels": "Fuels"} {
		want := importer.Problem{Sheet: sheet, Message: "the file is empty; save it again, or delete it if the case has no " + content, AffectsCost: true}
		if got := read(t, folderWith(t, sheet+".csv", "")).Warnings; len(got) != 1 || got[0] != want {
			t.Errorf("got %v, want only %v", got, want)
		}
	}
}
