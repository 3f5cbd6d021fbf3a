package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/trial"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// steady is the time, in seconds, from which a single run is a good enough measure.
const steady = 5

// timing is the rule by which every solver is timed.
type timing struct {
	repeats int
	limit   time.Duration
}

func timingFlags(cmd *cobra.Command, limit time.Duration) *timing {
	t := new(timing)
	cmd.Flags().IntVar(&t.repeats, "repeats", 3, "runs of each solver on each case, of which the median counts")
	cmd.Flags().DurationVar(&t.limit, "time-limit", limit, "for each run")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if t.repeats < 1 || t.limit <= 0 {
			return errors.New("--repeats and --time-limit must be above zero")
		}
		return nil
	}
	return t
}

func (t *timing) String() string {
	return fmt.Sprintf("Every run is a new process, limited to %v. A time is the median of %d, except that a run of over %d s is not repeated.",
		t.limit, t.repeats, steady)
}

// repeat applies the rule to one solver on one case.
func repeat[Run any](t *timing, run func() (Run, error), seconds func(Run) float64) ([]Run, error) {
	var runs []Run
	for range t.repeats {
		r, err := run()
		if err != nil {
			return nil, err
		}
		if runs = append(runs, r); seconds(r) > min(steady, t.limit.Seconds()) {
			break
		}
	}
	return runs, nil
}

// median returns the middle run, or the slower of the middle two.
func median[Run any](runs []Run, seconds func(Run) float64) Run {
	slices.SortFunc(runs, func(a, b Run) int { return cmp.Compare(seconds(a), seconds(b)) })
	return runs[len(runs)/2]
}

// solve times capplan with its default gap and logs, on one thread.
func (t *timing) solve(ctx context.Context, c schema.Case, method plan.Method) (trial.Outcome, error) {
	options := subject.DefaultOptions(c)
	options.Method, options.TimeLimit = method, t.limit
	return t.medianOutcome(func() (trial.Outcome, error) { return trial.Run(ctx, c, options) })
}

// solveAsUser times the command `capplan solve` on a workbook that has been imported.
func (t *timing) solveAsUser(ctx context.Context, program string, c schema.Case) (trial.Outcome, error) {
	dir, err := os.MkdirTemp("", "capplan-desk-")
	if err != nil {
		return trial.Outcome{}, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	desk, err := trial.NewDesk(ctx, dir, program, c)
	if err != nil {
		return trial.Outcome{}, err
	}
	return t.medianOutcome(func() (trial.Outcome, error) { return desk.Solve(ctx, t.limit) })
}

func (t *timing) medianOutcome(run func() (trial.Outcome, error)) (trial.Outcome, error) {
	solve := func(o trial.Outcome) float64 { return o.SolveSeconds }
	command := func(o trial.Outcome) float64 { return o.CommandSeconds }
	runs, err := repeat(t, run, solve)
	if err != nil {
		return trial.Outcome{}, err
	}
	outcome := median(runs, solve)
	outcome.CommandSeconds = median(runs, command).CommandSeconds
	return outcome, nil
}

// atLeast marks the figure of a run that the time limit cut short.
func atLeast(cutShort bool, figure string) string {
	if cutShort {
		return "> " + figure
	}
	return figure
}

func cutShort(o trial.Outcome) bool { return o.StopReason != "" }
