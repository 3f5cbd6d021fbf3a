//go:build unix

package cli_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"testing"
	"time"
)

// TestCtrlCStoresTheBestPlan interrupts the baseline method on a case that it
// could not finish in hours.
func TestCtrlCStoresTheBestPlan(t *testing.T) {
	const optimum = 127310576305 // of this case, in optima.csv
	wantBestPlanKept(t, shared(t, "cases", "hard", "scarce-p20-b100-s20.xlsx"), optimum, optimum, "--method", "bb")
}

func TestCtrlCStoresTheBestExpansionPlan(t *testing.T) {
	wantBestPlanKept(t, shared(t, "expansion", "thermal", "thermal-y20-f9-h24.xlsx"), 25024540719, 25106417014, "--gap", "0")
}

// wantBestPlanKept interrupts the solve of a workbook whose optimum is within a range.
func wantBestPlanKept(t *testing.T, workbook string, atLeast, atMost float64, flags ...string) {
	t.Helper()
	d := newDesk(t)
	d.run(0, "import", workbook, "--case", "slow")

	// The program shows no progress on a pipe, so nothing tells when it has begun
	// to search. On a busy machine the wait is doubled until it has.
	var runs []runFields
	for wait := 500 * time.Millisecond; len(runs) == 0 || runs[0].Status == "stopped"; wait *= 2 {
		if wait > 20*time.Second {
			t.Fatalf("no interrupted solve gave a plan; the last gave %+v", runs)
		}
		runs = interruptAfter(d, wait, append([]string{"solve", "slow", "--time-limit", "1m", "--json"}, flags...)...)
	}

	run := runs[0]
	if run.Status != "feasible" || run.StopReason != "interrupted" || run.LowerBound > atMost || run.ExpectedCost < atLeast*(1-1e-6) {
		t.Errorf("got %+v, want an unproven plan whose bounds agree with an optimum from %v to %v", run, atLeast, atMost)
	}
	var stored runFields
	if d.runJSON(0, &stored, "show", "slow"); stored != run {
		t.Errorf("stored %+v, want %+v", stored, run)
	}
}

func interruptAfter(d desk, wait time.Duration, args ...string) (runs []runFields) {
	d.Helper()
	var stdout, stderr bytes.Buffer
	cmd := exec.Command("capplan", append(args, "--db", d.path("capplan.db"))...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Start(); err != nil {
		d.Fatal(err)
	}
	time.Sleep(wait)
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		d.Fatal(err)
	}
	// The code is -1 when the signal came before the program could catch it.
	if err := cmd.Wait(); cmd.ProcessState.Exited() && cmd.ProcessState.ExitCode() != 130 {
		d.Fatalf("got %v, want exit code 130\n%s", err, &stderr)
	}
	if stdout.Len() > 0 {
		if err := json.Unmarshal(stdout.Bytes(), &runs); err != nil {
			d.Fatal(err)
		}
	}
	return runs
}
