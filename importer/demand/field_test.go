package demand_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/capplan/capplan/importer/demand"
)

func TestFieldFiles(t *testing.T) {
	const folder = "../../../shared/field"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("needs the field inputs in ../shared, beside the repository")
	}
	lessWind := demand.ReadOptions{Subtract: []string{"Eolien"}}
	for _, test := range []struct {
		files             string
		options           demand.ReadOptions
		peakMW, energyGWh float64
	}{
		{"cp949-wide.csv", demand.ReadOptions{}, 76712, 525586.629},
		{"ending-demand.xlsx midhour-sources.xlsx", lessWind, 25362, 161839.059},
		{"ending-demand.xlsx start-sources.xlsx", lessWind, 25362, 161839.059},
		{"unit-row-fuels.csv", demand.ReadOptions{}, 4477, 30660.763},
		{"region-AAA1.csv region-BBB1.csv", demand.ReadOptions{Zones: []string{"all"}}, 10346, 70951.1},
		{"hour-index.csv", demand.ReadOptions{}, 11518, 78837.196},
		{"kw-cp1251.csv", demand.ReadOptions{}, 11510, 78839.243},
	} {
		t.Run(test.files, func(t *testing.T) {
			t.Parallel()
			var paths []string
			for name := range strings.FieldsSeq(test.files) {
				paths = append(paths, filepath.Join(folder, name))
			}
			h := read(t, test.options, paths...)
			y := h.Years[0]
			if len(h.Years) != 1 || y.Hours != 8760 || !near(y.PeakMW, test.peakMW, 1e-9) || !near(y.EnergyGWh, test.energyGWh, 1e-8) || h.Gaps+h.Duplicates > 0 {
				t.Errorf("got %d years, with %v h, %v MW and %v GWh, and %q; want %+v", len(h.Years), y.Hours, y.PeakMW, y.EnergyGWh, h.Warnings, test)
			}
		})
	}
}

func rowsOf(header string, history []interval, row func(n int, i interval) string) []string {
	rows := []string{header}
	for n, i := range history {
		rows = append(rows, row(n, i))
	}
	return rows
}

// TestFilesAgreeAcrossAClockChange subtracts one series from another that is
// 1,000 MW above it. An hour that is matched wrongly would show as a peak.
func TestFilesAgreeAcrossAClockChange(t *testing.T) {
	stamped := func(at func(interval) time.Time) timeHabit {
		return timeHabit{"Time", func(i interval) string { return at(i).Format(time.DateTime) }}
	}
	habits := map[string]timeHabit{
		"start":                    stamped(func(i interval) time.Time { return i.start }),
		"middle":                   stamped(func(i interval) time.Time { return i.start.Add(i.step / 2) }),
		"end":                      stamped(interval.end),
		"end by the start's clock": stamped(wallEnd),
		"period": {"Date,Period", func(i interval) string {
			return fmt.Sprint(i.start.Format(time.DateOnly), ",", 1+int(sinceMidnight(i)/i.step))
		}},
	}
	for zone, step := range map[string]time.Duration{"America/Toronto": time.Hour, "Europe/London": 30 * time.Minute, "Australia/Sydney": 15 * time.Minute} {
		t.Run(zone, func(t *testing.T) {
			t.Parallel()
			wind := madeUp(newYear(t, 2023, zone), 1, step)
			file := func(habit timeHabit, column string, more float64) string {
				return write(t, column+".csv", rowsOf(habit.header+","+column+" MW", wind, func(_ int, i interval) string {
					return fmt.Sprint(habit.cells(i), ",", i.mw+more)
				})...)
			}
			for name, habit := range habits {
				for _, files := range [][]string{
					{file(habit, "Load", 1000), file(habits["start"], "Wind", 0)},
					{file(habits["end"], "Load", 1000), file(habit, "Wind", 0)},
				} {
					h := read(t, demand.ReadOptions{Subtract: []string{"Wind"}}, files...)
					if y := h.Years[0]; y.Hours != 8760 || !near(y.PeakMW, 1000, 1e-9) || !near(y.MeanMW, 1000, 1e-9) || len(h.Warnings) > 0 {
						t.Errorf("%s: got %v h, a peak of %v, a mean of %v and %q; want 8760 h of 1000 MW", name, y.Hours, y.PeakMW, y.MeanMW, h.Warnings)
					}
				}
			}
		})
	}
}

func TestNumberedHours(t *testing.T) {
	hours := madeUp(newYear(t, 2021, "UTC"), 2, time.Hour)
	numbered := func(name, header string, first, count int) string {
		return write(t, name, rowsOf(header+",MW", hours[:count], func(n int, i interval) string { return fmt.Sprint(first+n, ",", i.mw) })...)
	}
	for _, test := range []struct {
		file, header string
		first, count int
		names        string
	}{
		{"load.csv", "", 0, 8760, "Year 1"},
		{"load.csv", "t", 1, 8784, "Year 1"},
		{"load.csv", "hour", 1, 8736, "Year 1"},
		{"load-2020.csv", "Time_Index", 1, 8760, "2020"},
		{"load.csv", "Hour", 1, 17520, "Year 1,Year 2"},
	} {
		h := read(t, demand.ReadOptions{}, numbered(test.file, test.header, test.first, test.count))
		var names []string
		var energy float64
		for _, y := range h.Years {
			names, energy = append(names, y.Name), energy+y.EnergyGWh
		}
		if _, _, want := totals(hours[:test.count]); strings.Join(names, ",") != test.names || !near(energy, want, 1e-9) || len(h.Warnings) > 0 {
			t.Errorf("%+v: got %q, %v GWh and %q; want %v GWh", test, names, energy, h.Warnings, want)
		}
	}
	byYear := rowsOf("Year,Hour,MW", hours, func(n int, i interval) string { return fmt.Sprint(i.start.Year(), ",", n%8760+1, ",", i.mw) })
	wantYear(t, read(t, demand.ReadOptions{}, write(t, "load.csv", slices.Delete(byYear, 1, 8761)...)), hours[8760:])

	holed := rowsOf("t,MW", hours[:8760], func(n int, i interval) string { return fmt.Sprint(n+1, ".0,", i.mw) })
	if h := read(t, demand.ReadOptions{}, write(t, "load.csv", slices.Delete(holed, 1, 2)...)); h.FilledHours != 1 || h.Years[0].Hours != 8760 {
		t.Errorf("without its first hour, got %v hours, %v of them filled; want 8760 and 1", h.Years[0].Hours, h.FilledHours)
	}

	_, err := demand.Read(t.Context(), []string{numbered("load.csv", "t", 1, 17520)}, demand.ReadOptions{})
	wantRefusal(t, err, "2 years of hours, or one year at a step of 30 minutes")
	_, err = demand.Read(t.Context(), []string{numbered("load.csv", "Hour", 1, 5000)}, demand.ReadOptions{})
	wantRefusal(t, err, "counts 5000 rows")
}

func TestRegionsThatHaveAFileEach(t *testing.T) {
	truth := madeUp(newYear(t, 2023, "UTC"), 1, time.Hour)
	for _, labelled := range []bool{true, false} {
		var paths []string
		for region, share := range map[string]float64{"north": 0.75, "south": 0.25} {
			for half, part := range [][]interval{truth[:4344], truth[4344:]} {
				name, label := fmt.Sprintf("%s-2023-0%d.csv", region, 1+6*half), "Final"
				if labelled {
					name, label = "download.csv", region
				}
				paths = append(paths, write(t, name, rowsOf("Label,Time,MW", part, func(_ int, i interval) string {
					return fmt.Sprint(label, ",", i.start.Format(time.DateTime), ",", share*i.mw)
				})...))
			}
		}
		wantYear(t, read(t, demand.ReadOptions{Zones: []string{"all"}}, paths...), truth)
		wantYear(t, read(t, demand.ReadOptions{Zones: []string{"North", "South"}}, paths...), truth)
		_, err := demand.Read(t.Context(), paths, demand.ReadOptions{})
		if choice, asks := errors.AsType[*demand.ChoiceError](err); err == nil || asks != labelled || asks && len(choice.Choices) != 2 {
			t.Errorf("without zones, got %v; want a question if the rows are labelled, and a refusal if not", err)
		}
	}
	twice := read(t, demand.ReadOptions{Zones: []string{"all"}}, plainFile(t, truth), write(t, "load (1).csv", plainRows(truth)...))
	wantYear(t, twice, truth)
}

func TestAnUnclearEncodingIsAskedFor(t *testing.T) {
	truth := madeUp(newYear(t, 2023, "UTC"), 1, time.Hour)
	path := write(t, "load.csv", append([]string{"Time,\xd1\xe8\xe1\xe8\xf0\xfc"}, plainRows(truth)[1:]...)...)
	_, err := demand.Read(t.Context(), []string{path}, demand.ReadOptions{})
	want := demand.Choice{Value: "windows-1251", Name: "Cyrillic", Example: "Сибирь"}
	if choice, ok := errors.AsType[*demand.ChoiceError](err); !ok || choice.Option != demand.OptionEncoding || !slices.Contains(choice.Choices, want) {
		t.Errorf("got %v, want a question that offers %v", err, want)
	}
	wantYear(t, read(t, demand.ReadOptions{Encoding: "cp1251", Columns: []string{"Сибирь"}}, path), truth)
}

func TestUnitsInNumberFormats(t *testing.T) {
	for _, test := range []struct {
		header, format string
		cell           excelize.Cell
		wantMW         float64 // 0 for a refusal
	}{
		{"Load", `0" kW"`, excelize.Cell{Value: 5000}, 5},
		{"Load", `0.0," GW"`, excelize.Cell{Value: 5000}, 5000},
		{"Load (kW)", `0.0," MW"`, excelize.Cell{Value: 5000}, 5},
		{"Load (MW)", `0.0,"k"`, excelize.Cell{Value: 5000}, 5000},
		{"Load (MW)", `#,##0,`, excelize.Cell{Value: 5000}, 0},
		{"Load (MW)", `0" kW"`, excelize.Cell{Value: 5000}, 0},
		{"Load (MW)", `0`, excelize.Cell{Formula: `IF(ROW()>0,1,2)`}, 0},
	} {
		file := excelize.NewFile()
		style, err := file.NewStyle(&excelize.Style{CustomNumFmt: &test.format})
		must(t, err)
		stream, err := file.NewStreamWriter("Sheet1")
		must(t, err)
		must(t, stream.SetRow("A1", []any{"Hour", test.header}))
		test.cell.StyleID = style
		for hour := 1; hour <= 8760; hour++ {
			cell := test.cell
			if hour != 700 && cell.Formula != "" {
				cell = excelize.Cell{Value: 1}
			}
			must(t, stream.SetRow(fmt.Sprint("A", hour+1), []any{hour, cell}))
		}
		path := filepath.Join(t.TempDir(), "load.xlsx")
		must(t, errors.Join(stream.Flush(), file.SaveAs(path)))
		h, err := demand.Read(t.Context(), []string{path}, demand.ReadOptions{})
		if test.wantMW == 0 {
			wantRefusal(t, err, ", cell B")
		} else if err != nil || !near(h.Years[0].PeakMW, test.wantMW, 1e-12) {
			t.Errorf("%+v: got %+v, %v", test, h, err)
		}
	}
}
