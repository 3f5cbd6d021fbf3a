package source_test

import (
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/demand/internal/source"
	"github.com/capplan/capplan/importer/table"
)

// TestKinds reads the small files in testdata. Each KIND/want holds options, and
// then phrases that the outcome of reading KIND's other files must contain.
func TestKinds(t *testing.T) {
	archives, _ := filepath.Glob("testdata/*.txtar")
	for _, name := range archives {
		archive, err := txtar.ParseFile(name)
		if err != nil {
			t.Fatal(err)
		}
		var paths []string
		for _, file := range archive.Files {
			if kind, base := path.Split(file.Name); base == "want" {
				t.Run(kind, func(t *testing.T) { check(t, paths, string(file.Data)) })
				paths = nil
				continue
			}
			paths = append(paths, filepath.Join(t.TempDir(), path.Base(file.Name)))
			if err := os.WriteFile(paths[len(paths)-1], file.Data, 0o600); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func check(t *testing.T, paths []string, script string) {
	var request source.Request
	var phrases []string
	for line := range strings.Lines(script) {
		switch option, value, _ := strings.Cut(strings.TrimSpace(line), " "); option {
		case "--column":
			request.Columns = append(request.Columns, value)
		case "--subtract":
			request.Subtract = append(request.Subtract, value)
		case "--zone":
			request.Zones = append(request.Zones, value)
		case "--unit":
			request.Unit, _ = source.ParseUnit(value)
		case "--decimal":
			request.Notation = map[string]table.Notation{"point": table.DecimalPoint, "comma": table.DecimalComma}[value]
		default:
			phrases = append(phrases, strings.TrimSpace(line))
		}
	}
	got := outcome(t, paths, request)
	for _, phrase := range phrases {
		if !strings.Contains(got, phrase) {
			t.Errorf("got:\n%s\nwant: %s", got, phrase)
		}
	}
}

func outcome(t *testing.T, paths []string, request source.Request) string {
	log := &series.Log{}
	readings, tables, err := source.Read(t.Context(), paths, request, log)
	if q, ok := errors.AsType[*source.ChoiceError](err); ok {
		var values []string
		for _, choice := range q.Choices {
			values = append(values, choice.Value)
		}
		return fmt.Sprintf("%v\nasks for --%s %q", q, q.Option, values)
	} else if err != nil {
		return "refused: " + err.Error()
	}
	var mw []float64
	for _, r := range readings {
		mw = append(mw, table.Convert(r.MW*2, 0.5)) // without the noise in the last digit
	}
	got := fmt.Sprintf("%s every %d: %v\n", series.When(readings[0].At), readings[0].Step/60, mw)
	if tables[0].UnitAssumed {
		got += "MW assumed\n"
	}
	return got + strings.Join(append(log.Notes, log.Warnings...), "\n")
}

func TestUnitsInHeaders(t *testing.T) {
	for header, want := range map[string]float64{
		"Load": 1, "Load (MW)": 1, "load_kw": 0.001, "LoadGW": 1000, "Load [kW]": 0.001, "実績(万kW)": 10, "需要（千ｋＷ）": 1, "実績(万kWh)": 20,
		"Load MWh": 2, "Load (MWh/h)": 1, "Load, kWh/30min": 0.002, "Load (10 MW)": 10, "Zone 10 MW": 1, "Load (MW x 100)": 100,
		"Load ('000 kW)": 1, "Load in gigawatts": 1000, "Load (megawatthours)": 2, "Carga MWmed": 1, "Load (W)": 1, "Load / GW": 1000,
		"Load (thousand MWh)": 2000, "Load (10,000 kW)": 10, "Load 10,000 kW": 10, "Load (10 thousand kW)": 10, "Load (10⁴kW)": 10, "Load (10^4 kW)": 10,
		"Load in 100 MW": 100, "Load (x10 MW)": 10, "Load 1000kW": 1, "Load (MW·h)": 2, "Load MW-hr": 2, "LOADKWH": 0.002, "Load MW hourly": 1,
		"実績(万キロワット)": 10, "负荷(万千瓦)": 10, "Потребление, ГВт": 1000, "Потребление, МВт·ч": 2,
		"Потребление, тыс. кВт*ч": 2, "Споживання, МВт·год": 2, "수요(만kW)": 10, "用電(萬kW)": 10,
	} {
		file := filepath.Join(t.TempDir(), "load.csv")
		if err := os.WriteFile(file, fmt.Appendf(nil, "Time,%q\n2023-01-01 00:00,1\n2023-01-01 00:30,1\n", header), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := outcome(t, []string{file}, source.Request{}); !strings.Contains(got, fmt.Sprint([]float64{want, want})) {
			t.Errorf("1 under %q: got %s, want %v MW", header, got, want)
		}
	}
}

func TestAShortLastRowWithoutItsLineEnd(t *testing.T) {
	file := filepath.Join(t.TempDir(), "load.csv")
	if err := os.WriteFile(file, []byte("Date,Time,Load\n2023-01-13,00:00,10\n2023-01-13,01:00,20\nTotal,30"), 0o600); err != nil {
		t.Fatal(err)
	}
	check(t, []string{file}, "every 60: [10 20]\nits unfinished last row is left out")
}
