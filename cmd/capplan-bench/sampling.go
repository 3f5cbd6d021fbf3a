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
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
)

func samplingCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "sampling [FILE]",
		Short: "Show what it costs to plan on sample days",
		Long: `Plan an expansion case on a few sample days, and price each plan on all its hours.
Without FILE, the case is a seeded one of 20 years and 8,784 hours.`,
		Args: cobra.MaximumNArgs(1),
	}
	options := expansion.DefaultOptions()
	cmd.Flags().Float64Var(&options.Gap, "gap", 1e-4, "for each solve")
	cmd.Flags().DurationVar(&options.TimeLimit, "time-limit", 5*time.Minute, "for each solve")
	days := cmd.Flags().IntSlice("days", []int{4, 12, 48}, "the sizes of the samples")
	seed := cmd.Flags().Uint64("seed", 1, "of the case, when there is no FILE")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		c := expansiontest.Shape{Years: 20, Futures: 1}.Full(*seed)
		if len(args) > 0 {
			cases, err := suite.Read(args[0])
			if err != nil {
				return err
			}
			c, _ = cases[0].(*expansion.Case)
			if c == nil || len(cases) > 1 {
				return errors.New("give one expansion workbook")
			}
		}
		if err := checkSamples(c, *days); err != nil {
			return err
		}
		return printSampling(cmd.Context(), cmd.OutOrStdout(), c, *days, options)
	}
	return cmd
}

func checkSamples(c *expansion.Case, days []int) error {
	if slices.ContainsFunc(c.Hours.Duration, func(hours float64) bool { return hours != 1 }) {
		return errors.New("only a case with a row for each hour has days to sample")
	}
	for _, weather := range c.Hours.Weathers() {
		if most := len(weather.Load) / 24; slices.Min(days) < 1 || slices.Max(days) > most {
			return fmt.Errorf("--days must be from 1 to %d", most)
		}
	}
	return nil
}

func printSampling(ctx context.Context, w io.Writer, c *expansion.Case, days []int, options plan.Options) error {
	solve := func(c *expansion.Case) (*expansion.Result, error) {
		r, err := expansion.Solve(ctx, c, options)
		if err == nil && !r.Status.HasPlan() {
			err = fmt.Errorf("%s has no plan: it is %s", c.Name, r.Status)
		}
		return r, errors.Join(err, ctx.Err())
	}
	best, err := solve(c)
	if err != nil {
		return err
	}
	fmt.Fprintf(w, `%s, with costs in millions. A sample is the middle day of each of so many equal stretches of the year,
or the day of the peak in the stretch that has it. Its days have equal weights.

`, c.Name)
	rows := newTable(w, 0, "Days", "Time ms", "Gap %", "Cost on the sample", "Cost on every hour", "Above the plan for every hour", "%")
	millions := func(money float64) string { return present.Fixed(money/1e6, 1) }
	addRow := func(days string, r *expansion.Result, cost plan.Optional) {
		rows.row(days, milliseconds(r.SolveSeconds), gapPercent(r.Gap), millions(r.ExpectedCost.Value), millions(cost.Value),
			millions(cost.Value-best.ExpectedCost.Value), percentAbove(cost, best.ExpectedCost))
	}
	for _, count := range days {
		sample := *c
		sample.Hours = expansiontest.SampleDays(c.Hours, count)
		r, err := solve(&sample)
		if err != nil {
			return err
		}
		priced, err := expansion.Price(c, r.Plan)
		if err != nil {
			return fmt.Errorf("the plan for %d days: %w", count, err)
		}
		addRow(whole(count), r, priced.ExpectedCost)
	}
	addRow("All", best, best.ExpectedCost)
	return nil
}
