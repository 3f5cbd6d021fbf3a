package cli_test

import (
	"math"
	"os/exec"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestExpansionCasesReachTheirOptima(t *testing.T) {
	t.Parallel()
	for _, row := range readRows(t, shared(t, "expansion", "optima.csv")) {
		isLarge := slices.Contains([]string{"thermal", "sampled", "full"}, path.Dir(row[0]))
		if isLarge && testing.Short() {
			continue
		}
		t.Run(row[1], func(t *testing.T) {
			t.Parallel()
			file, status := row[0], row[2]
			atLeast, _ := strconv.ParseFloat(row[3], 64) // blank when infeasible
			atMost, _ := strconv.ParseFloat(row[4], 64)
			gap := 1e-6
			if isLarge {
				gap = 0.005
			}
			exit := map[string]int{"infeasible": 3}[status]

			d := newDesk(t)
			d.run(0, "import", shared(t, "expansion", file))
			var runs []runFields
			d.runJSON(exit, &runs, "solve", "--all", "--gap", strconv.FormatFloat(gap, 'g', -1, 64))
			run := runs[0]
			// The reference figures have 11 digits, and come from an LP solver's tolerances.
			const noise = 1e-7
			isWithinGap := run.ExpectedCost-run.LowerBound <= (gap+1e-12)*run.ExpectedCost
			if run.Status != status || !isWithinGap || run.ExpectedCost < atLeast*(1-noise) || run.LowerBound > atMost*(1+noise) {
				t.Errorf("got %s from %v to %v, want %s from %v to %v", run.Status, run.LowerBound, run.ExpectedCost, status, atLeast, atMost)
			}
			var stored runFields
			d.runJSON(0, &stored, "show", "1") // which verifies it too
			if stored != run {
				t.Errorf("show gives %+v, want what solve gave, %+v", stored, run)
			}
		})
	}
}

// The published 9.39418 hours and 1,176.3 MWh are for a year of 8,736 hours.
func TestLossOfLoadOfTheIEEETestSystem(t *testing.T) {
	t.Parallel()
	var run struct {
		Years []struct {
			Hours float64 `json:"lole_hours"`
			MWh   float64 `json:"eue_mwh"`
		}
	}
	d := newDesk(t)
	d.runJSON(0, &run, "run", shared(t, "expansion", "rts-79-peak-2850.xlsx"), "-o", d.path("plan.xlsx"))
	if got := run.Years[0]; math.Abs(got.Hours-9.41998) > 5e-6 || math.Abs(got.MWh-1179.53) > 5e-3 {
		t.Errorf("got %v hours and %v MWh, want 9.41998 and 1,179.53", got.Hours, got.MWh)
	}
}

// BenchmarkRunExpansion measures the whole run command on 20 years, 9 futures and
// every hour of the year, from a workbook and no database to a report on disk. It
// runs as a process of its own, so that the peak memory is the command's alone.
func BenchmarkRunExpansion(b *testing.B) {
	workbook := shared(b, "expansion", "full", "rts-y20-f9-h8784.xlsx")
	for _, gap := range []string{"0.5%", "0.1%"} {
		b.Run("gap="+gap, func(b *testing.B) {
			for b.Loop() {
				d := newDesk(b)
				command := exec.CommandContext(b.Context(), "capplan", "run", workbook, "--gap", gap, "--json", "-o", d.path("plan.xlsx"), "--db", d.path("capplan.db"))
				out, err := command.CombinedOutput()
				if err != nil || !strings.Contains(string(out), `"status": "optimal"`) {
					b.Fatalf("%v\n%.2000s", err, out)
				}
				b.ReportMetric((command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds(), "cpu-s")
				reportPeakMemory(b, command.ProcessState)
			}
		})
	}
}

func TestPublishedWaitAndSeeCost(t *testing.T) {
	t.Parallel()
	d := newDesk(t)
	d.run(0, "run", shared(t, "expansion", "published", "problem-5-2-stages-2.xlsx"), "-o", d.path("plan.xlsx"))
	var got struct {
		Cost float64 `json:"wait_and_see_cost"`
	}
	d.runJSON(0, &got, "assess", "1")
	if want := 334687.754566; math.Abs(got.Cost-want) > 1e-6*want {
		t.Errorf("got %v, want %v", got.Cost, want)
	}
}

// BenchmarkAssessExpansion measures the assess command on a solved case, with no
// answer or solve stored.
func BenchmarkAssessExpansion(b *testing.B) {
	for name, workbook := range map[string]func(desk) string{
		"demo": func(d desk) string {
			d.run(0, "template", d.path("demo.xlsx"), "--expansion", "--example")
			return d.path("demo.xlsx")
		},
		"full": func(d desk) string { return shared(d, "expansion", "full", "rts-y20-f9-h8784.xlsx") },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				d := newDesk(b)
				d.run(0, "run", workbook(d), "--time-limit", "1m", "-o", d.path("plan.xlsx"))
				b.StartTimer()
				var got struct{ Solves float64 }
				d.runJSON(0, &got, "assess", "1")
				b.ReportMetric(got.Solves, "solves")
			}
		})
	}
}
