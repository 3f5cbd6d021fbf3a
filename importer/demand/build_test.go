package demand_test

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/importer/demand"
	"github.com/capplan/capplan/solver/plan"
)

func stack(m *demand.Model, s plan.Scenario) (peakMW, meanMW float64) {
	for j, mw := range s.DemandMW {
		peakMW, meanMW = peakMW+mw, meanMW+mw*m.Bands[j].Hours/m.Bands[0].Hours
	}
	return peakMW, meanMW
}

func wantPeakAndMean(t *testing.T, h *demand.History, options demand.BuildOptions) *demand.Model {
	t.Helper()
	m, err := demand.Build(h, options)
	must(t, err)
	for i, y := range h.Years {
		if peak, mean := stack(m, m.Scenarios[i]); !near(peak, y.PeakMW, 1e-4) || !near(mean, 1000*y.EnergyGWh/y.Hours, 1e-4) || slices.Min(m.Scenarios[i].DemandMW) < 0 {
			t.Errorf("%s: bands %v have peak %v and mean %v; want %v and %v", y.Name, m.Scenarios[i].DemandMW, peak, mean, y.PeakMW, y.MeanMW)
		}
	}
	return m
}

func TestBandsKeepEachPeakAndMean(t *testing.T) {
	truth := madeUp(newYear(t, 2019, "UTC"), 3, time.Hour) // with a leap year
	h := read(t, demand.ReadOptions{}, plainFile(t, truth))
	worse := math.Inf(1)
	for _, bands := range []int{2, 3, 8, demand.MaxBands} {
		m := wantPeakAndMean(t, h, demand.BuildOptions{Bands: bands})
		if len(m.Bands) != bands || m.Fits[0].ErrorMW >= worse {
			t.Errorf("got %d bands with error %v; want %d with less than %v", len(m.Bands), m.Fits[0].ErrorMW, bands, worse)
		}
		worse = m.Fits[0].ErrorMW
	}
	wantPeakAndMean(t, h, demand.BuildOptions{Hours: []float64{100.5, 8760, 4000}})
	wantPeakAndMean(t, h, demand.BuildOptions{Hours: []float64{8784, 3000}})

	for i := range truth { // as when solar is subtracted
		truth[i].mw -= 5200.5
	}
	h = read(t, demand.ReadOptions{}, plainFile(t, truth))
	wantWarning(t, h, "below zero")
	wantPeakAndMean(t, h, demand.BuildOptions{Bands: 8})
}

func TestGrowthAndDetrend(t *testing.T) {
	h := read(t, demand.ReadOptions{}, plainFile(t, madeUp(newYear(t, 2022, "UTC"), 2, time.Hour)))
	growth, err := demand.ParseGrowth("-2%:0.25, 7%:75%")
	must(t, err)
	m, err := demand.Build(h, demand.BuildOptions{Growth: growth, Detrend: true})
	must(t, err)
	var got []string
	for _, s := range m.Scenarios {
		_, mean := stack(m, s)
		got = append(got, fmt.Sprintf("%s: %v, %.4f", s.Name, s.Probability, mean/h.Years[1].MeanMW))
	}
	want := []string{"2022, growth -2%: 0.125, 0.9800", "2022, growth 7%: 0.375, 1.0700", "2023, growth -2%: 0.125, 0.9800", "2023, growth 7%: 0.375, 1.0700"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	h := read(t, demand.ReadOptions{}, plainFile(t, madeUp(newYear(t, 2023, "UTC"), 1, time.Hour)))
	for phrase, options := range map[string]demand.BuildOptions{
		"from 2 to 100 bands":             {Bands: 1},
		"3 bands are asked for":           {Bands: 3, Hours: []float64{8760, 100}},
		"must differ":                     {Hours: []float64{8760, 100, 100}},
		"above 0":                         {Hours: []float64{8760, math.NaN()}},
		"start with 8760":                 {Hours: []float64{6000, 2760}},
		"more energy than the whole year": {Hours: []float64{8760, 8700}},
	} {
		_, err := demand.Build(h, options)
		wantRefusal(t, err, phrase)
	}
	for text, phrase := range map[string]string{
		"5:1": "per cent sign", "0%:0.5,5%:0.6": "add up to 1.1", "0%:1,5%": "every rate", "5%,0.05": "twice",
		"-100%": "above -100%", "NaN%": "above -100%", "1%:-1,2%:2": "0 or more", "fast": "not a rate",
	} {
		if _, err := demand.ParseGrowth(text); err == nil || !strings.Contains(err.Error(), phrase) {
			t.Errorf("ParseGrowth(%q): got %v, want %q", text, err, phrase)
		}
	}
}

// BenchmarkTwentyYearsOfQuarterHours goes from CSV to bands. Its peak-MB is all
// the memory that the process has ever had from the system, so run it alone.
func BenchmarkTwentyYearsOfQuarterHours(b *testing.B) {
	path := write(b, "load.csv", "Von;Bis;Last [MWh];Wind [MWh]")
	file, err := os.OpenFile(path, os.O_APPEND|os.O_WRONLY, 0)
	must(b, err)
	out := bufio.NewWriter(file)
	for year := 2004; year < 2024; year++ {
		for _, i := range madeUp(newYear(b, year, "Europe/Berlin"), 1, 15*time.Minute) {
			const layout = "02.01.2006 15:04"
			fmt.Fprintf(out, "%s;%s;%d.%03d,25;482,00\n", i.start.Format(layout), i.end().Format(layout), int(i.mw)/1000, int(i.mw)%1000)
		}
	}
	must(b, errors.Join(out.Flush(), file.Close()))
	for b.Loop() {
		h := read(b, demand.ReadOptions{}, path)
		if m, err := demand.Build(h, demand.BuildOptions{Bands: 8}); err != nil || len(m.Scenarios) != 20 {
			b.Fatalf("got %d years and %v, want 20", len(h.Years), err)
		}
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.Sys)/1e6, "peak-MB")
}
