package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/trial"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/plan/plantest"
	"github.com/capplan/capplan/solver/schema"
)

func scalingCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "scaling",
		Short: "Measure time and memory at ten times each size of a case",
		Args:  cobra.NoArgs,
	}
	t, flags := timingFlags(cmd, time.Minute), cmd.Flags()
	isExpansion := flags.Bool("expansion", false, "measure expansion cases of 8,784 hours")
	plants := flags.Int("plants", 20, "of the base case")
	bands := flags.Int("bands", 20, "of the one-year base case")
	scenarios := flags.Int("scenarios", 20, "of the one-year base case")
	years := flags.Int("years", 10, "of every expansion case")
	weathers := flags.Int("weathers", 1, "of the expansion base case")
	futures := flags.Int("futures", 1, "of the expansion base case")
	reservoirs := flags.Int("reservoirs", 2, "plants with an annual energy limit in the expansion base case")
	seeds := flags.Int("seeds", 5, "cases of each size, of which the one with the median time is shown")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if min(*plants, *bands, *scenarios, *years, *weathers, *futures, *reservoirs, *seeds) < 1 {
			return errors.New("--plants, --seeds and every other size must be above zero")
		}
		f := family{[]string{"Plants", "Bands", "Scenarios"}, []int{*plants, *bands, *scenarios}, func(n []int, seed uint64) schema.Case {
			return plantest.Shape{Plants: n[0], Bands: n[1], Levels: n[2]}.Ample(suite.Ratio, seed)
		}}
		if *isExpansion {
			headings := []string{"Plants", "Weathers", "Futures", "Reservoirs"}
			f = family{headings, []int{*plants, *weathers, *futures, *reservoirs}, func(n []int, seed uint64) schema.Case {
				shape := expansiontest.Shape{Years: *years, Plants: n[0], Weathers: n[1], Futures: n[2], Reservoirs: n[3]}
				return shape.Full(seed)
			}}
		}
		return f.printScaling(cmd.Context(), cmd.OutOrStdout(), *seeds, t)
	}
	return cmd
}

// family makes cases of any size.
type family struct {
	headings []string // of the sizes
	base     []int
	generate func(sizes []int, seed uint64) schema.Case
}

func (f family) printScaling(ctx context.Context, w io.Writer, seeds int, t *timing) error {
	fmt.Fprintf(w, "Each row is the median of %d seeded cases, and growth is from the first row.\n%s\n\n", seeds, t)
	rows := newTable(w, 0, append(f.headings, "Nodes", "Pivots", "Gap %", "Time ms", "Growth", "Allocated MB", "Growth", "Peak MB")...)
	var first trial.Outcome
	for i := range 1 + len(f.base) {
		sizes := slices.Clone(f.base)
		if i > 0 {
			sizes[i-1] *= 10
		}
		runs := make([]trial.Outcome, seeds)
		for seed := range runs {
			var err error
			if runs[seed], err = t.solve(ctx, f.generate(sizes, uint64(seed)), plan.BranchAndCut); err != nil {
				return err
			}
		}
		run := median(runs, func(o trial.Outcome) float64 { return o.SolveSeconds })
		if i == 0 {
			first = run
		}
		cells := list.Map(sizes, whole)
		rows.row(append(cells, nodeCount(run), whole(run.Pivots), gapPercent(run.Gap),
			solveTime(run), times(run.SolveSeconds/first.SolveSeconds),
			megabytes(run.Allocated), times(float64(run.Allocated)/float64(first.Allocated)), megabytes(run.Peak))...)
	}
	return nil
}
