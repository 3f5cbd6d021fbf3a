package demand_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/capplan/capplan/importer/demand"
)

func outputs(t *testing.T, texts ...string) (options demand.ReadOptions) {
	for _, text := range texts {
		o, err := demand.ParseOutput(text)
		must(t, err)
		options.Outputs = append(options.Outputs, o)
	}
	return options
}

func weathers(t *testing.T, options demand.ReadOptions, detrend bool, paths ...string) *demand.Weathers {
	t.Helper()
	w, err := demand.BuildWeathers(read(t, options, paths...), detrend)
	must(t, err)
	return w
}

// windAt is made-up output that reaches 400 MW in 2022 and 800 MW in 2023.
func windAt(at time.Time) float64 { return float64(at.Unix() / 3600 % 101 * int64(4*(at.Year()-2021))) }

func TestHoursKeepTheirOrderAcrossFilesAndClockChanges(t *testing.T) {
	from := newYear(t, 2022, "Europe/Berlin")
	hours, quarters := madeUp(from, 2, time.Hour), madeUp(from, 2, 15*time.Minute)
	load := write(t, "a.csv", rowsOf("End,MW", quarters, func(n int, i interval) string {
		return fmt.Sprint(i.end().Format(time.DateTime), ",", hours[n/4].mw+float64(2*(n%4)-3))
	})...)
	wind := write(t, "b.csv", rowsOf("Start,Onshore MW,Price", hours, func(_ int, i interval) string {
		return fmt.Sprint(i.start.Format(time.DateTime), ",", windAt(i.start), ",50")
	})...)
	w := weathers(t, outputs(t, "wind=Onshore@1 GW"), false, wind, load)
	if len(w.Hours.Load) != len(hours) || len(w.Years) != 2 || w.Profiles[0] != (demand.Scaling{Profile: "wind", By: demand.ByCapacity, MW: 1000}) {
		t.Fatalf("got %d rows, %+v and %+v", len(w.Hours.Load), w.Years, w.Profiles)
	}
	for n, i := range hours {
		got := []any{w.Hours.Weather[n], w.Hours.Load[n], w.Hours.Profiles[0].Values[n]}
		if want := []any{fmt.Sprint(i.start.Year()), i.mw, windAt(i.start) / 1000}; !slices.Equal(got, want) {
			t.Fatalf("at %v got %v, want %v", i.start, got, want)
		}
	}
}

func TestWhatAProfileIsScaledBy(t *testing.T) {
	hours := madeUp(newYear(t, 2022, "UTC"), 2, time.Hour)
	path := write(t, "all.csv", rowsOf("Time,Total,Park A,Park B,Installed,Share", hours, func(_ int, i interval) string {
		return fmt.Sprint(i.start.Format(time.DateTime), ",", i.mw, ",", windAt(i.start), ",100,", 500*(i.start.Year()-2021), ",", windAt(i.start)/1000)
	})...)
	for _, test := range []struct {
		outputs string
		detrend bool
		by      demand.Basis
		highest [2]float64
		warning string
	}{
		{"wind=Park A", false, demand.ByPeak, [2]float64{0.5, 1}, "differ by up to 100%"},
		{"wind=Park A", true, demand.ByYearlyPeak, [2]float64{1, 1}, ""},
		{"wind=Park A@Installed", false, demand.ByCapacityColumn, [2]float64{0.8, 0.8}, ""},
		{"wind=Park A@800|wind=Park B@200", false, demand.ByCapacity, [2]float64{0.5, 0.9}, ""},
		{"wind=park*@1000", false, demand.ByCapacity, [2]float64{0.5, 0.9}, ""},
		{"wind=Park A@780", false, demand.ByCapacity, [2]float64{400.0 / 780, 1}, "above its capacity"},
		{"wind=Share@800", false, demand.ByCapacity, [2]float64{0.0005, 0.001}, "never passes 0.1%"},
		{"Share", false, demand.ByNothing, [2]float64{0.4, 0.8}, ""},
	} {
		options := outputs(t, strings.Split(test.outputs, "|")...)
		options.Columns = []string{"Total"}
		w := weathers(t, options, test.detrend, path)
		values, warnings := w.Hours.Profiles[0].Values, strings.Join(w.Warnings, " ")
		if w.Profiles[0].By != test.by || !near(slices.Max(values[:8760]), test.highest[0], 1e-5) || !near(slices.Max(values[8760:]), test.highest[1], 1e-5) ||
			!strings.Contains(warnings, test.warning) || test.warning == "" && warnings != "" {
			t.Errorf("%+v: got %+v, peaks of %v and %v, and %q", test, w.Profiles, slices.Max(values[:8760]), slices.Max(values[8760:]), warnings)
		}
		if _, _, latest := totals(hours[8760:]); test.detrend && math.Abs(sum(w.Hours.Load[:8760])/1000-latest) > 1e-6 {
			t.Errorf("the detrended first year has %v MWh, want the latest year's %v GWh", sum(w.Hours.Load[:8760]), latest)
		}
	}

	options := outputs(t, "wind=Park A@500")
	options.Columns = []string{"Total"}
	_, err := demand.BuildWeathers(read(t, options, path), false)
	wantRefusal(t, err, "well above its capacity of 500 MW")

	options.Outputs[0].Column = "Park"
	_, err = demand.Read(t.Context(), []string{path}, options)
	if choice, ok := errors.AsType[*demand.ChoiceError](err); !ok || choice.Option != demand.OptionProfile || choice.Choices[1].Value != "wind=Park B@500" {
		t.Errorf("got %v, want a choice between the parks", err)
	}
}

func TestProfilesOfRTSGMLC(t *testing.T) {
	const folder = "../../../shared/data/rts-gmlc/DAY_AHEAD_"
	if _, err := os.Stat(folder + "wind.csv"); err != nil {
		t.Skip("needs the public data in ../shared, beside the repository")
	}
	options := outputs(t, "wind=*WIND*@2507.9", "solar=*_PV_*")
	options.Columns = []string{"1", "2", "3"}
	w := weathers(t, options, false, folder+"wind.csv", folder+"regional_Load.csv", folder+"pv.csv")
	// The four parks' first figures are 142.8, 795.1, 480.8 and 713.2 MW.
	if y := w.Years[0]; y.Rows != 8784 || !near(y.PeakMW, 8191.8, 1e-5) || !near(w.Hours.Profiles[0].Values[0], 2131.9/2507.9, 1e-6) || slices.Max(w.Hours.Profiles[1].Values) != 1 {
		t.Errorf("got %+v, and %v of wind in the first hour", y, w.Hours.Profiles[0].Values[0])
	}
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += v
	}
	return total
}

func TestAYearThatAProfileLacksIsLeftOut(t *testing.T) {
	hours := madeUp(newYear(t, 2022, "UTC"), 2, time.Hour)
	rows := rowsOf("Time,MW", hours[8760:], func(n int, i interval) string { return fmt.Sprint(i.start.Format(time.DateTime), ",", n%100) })
	solar := write(t, "solar-2023.csv", slices.Delete(rows, 11, 13)...)
	h := read(t, outputs(t, "solar"), plainFile(t, hours), solar)
	wantYear(t, h, hours[8760:])
	wantWarning(t, h, "2022 is left out, for lack of solar")
	wantWarning(t, h, "For solar: Filled 1 gap")
	w, err := demand.BuildWeathers(h, false)
	if must(t, err); !near(w.Hours.Profiles[0].Values[11], 11.0/99, 1e-5) {
		t.Errorf("got %v in the gap, want 11/99", w.Hours.Profiles[0].Values[11])
	}
	_, err = demand.Read(t.Context(), []string{plainFile(t, hours[:8760]), solar}, outputs(t, "solar"))
	wantRefusal(t, err, "no year has both")
}

func ExampleParseOutput() {
	output, _ := demand.ParseOutput("wind=Onshore@2.5 GW")
	fmt.Println(output.Profile, output.Column, output.CapacityMW)
	_, err := demand.ParseOutput("wind=Onshore@2,500")
	fmt.Println(err)
	// Output:
	// wind Onshore 2500
	// write the capacity 2,500 in MW, above 0 and without a thousands separator
}
