package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/capplan-bench/internal/subject"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/suite"
	"github.com/capplan/capplan/cmd/capplan-bench/internal/trial"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

func table1Command() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "table1 [DIR]",
		Short: "Print the paper's Table 1: DSSP, branch-and-cut and branch-and-bound",
		Long: `Print the paper's Table 1 for the workbooks in DIR or, without it, for seeded
cases of the paper's sizes. It fails if the methods contradict each other.`,
		Args: cobra.MaximumNArgs(1),
	}
	t := timingFlags(cmd, 10*time.Second)
	seed := cmd.Flags().Uint64("seed", 1, "of the cases, when there is no DIR")
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		cases := suite.Shapes["grid"](*seed)
		if len(args) > 0 {
			if cases, err = suite.Read(args[0]); err != nil {
				return err
			}
		}
		return printTable1(cmd.Context(), cmd.OutOrStdout(), cases, t)
	}
	return cmd
}

func printTable1(ctx context.Context, w io.Writer, subjects []schema.Case, t *timing) error {
	var cases []*plan.Case
	for _, c := range subjects {
		oneYear, ok := c.(*plan.Case)
		if !ok {
			return fmt.Errorf("%s is an expansion case, and the paper's methods are for one-year cases", subject.Name(c))
		}
		cases = append(cases, oneYear)
	}
	slices.SortStableFunc(cases, func(a, b *plan.Case) int {
		return cmp.Or(len(a.Bands)-len(b.Bands), len(a.Demand(0))-len(b.Demand(0)), cmp.Compare(fixedCostRatio(a), fixedCostRatio(b)))
	})
	fmt.Fprintf(w, "LB is the root bound of branch-and-cut (BC), UB the cost that DSSP finds, and OPT the optimum.\n%s\n\n", t)
	rows := newTable(w, 0, "Bands", "Scenarios", "f/q", "(UB−LB)/LB %", "(OPT−LB)/LB %",
		"DSSP ms", "BC ms", "BB ms", "BC subproblems", "BB subproblems")
	for _, c := range cases {
		var runs []trial.Outcome
		for _, method := range []plan.Method{plan.SlopeScaling, plan.BranchAndCut, plan.BranchAndBound} {
			run, err := t.solve(ctx, c, method)
			if err != nil {
				return err
			}
			runs = append(runs, run)
		}
		if err := checkBounds(runs); err != nil {
			return fmt.Errorf("%s: %w", c.Name, err)
		}
		dssp, bc, bb := runs[0], runs[1], runs[2]
		optimum := bc.ExpectedCost
		optimum.Set = bc.Status == plan.Optimal
		rows.row(whole(len(c.Bands)), whole(len(c.Demand(0))), figure(fixedCostRatio(c)),
			percentAbove(dssp.ExpectedCost, bc.RootBound), percentAbove(optimum, bc.RootBound),
			solveTime(dssp), solveTime(bc), solveTime(bb), nodeCount(bc), nodeCount(bb))
	}
	return nil
}

// checkBounds finds a method whose plan is cheaper than another says is possible.
func checkBounds(runs []trial.Outcome) error {
	for _, a := range runs {
		for _, b := range runs {
			if a.ExpectedCost.Set && (b.Status == plan.Infeasible || a.ExpectedCost.Value < b.LowerBound.Value*(1-plan.DefaultGap)) {
				return fmt.Errorf("%s has a plan at %v, which %s rules out", a.Method, a.ExpectedCost.Value, b.Method)
			}
		}
	}
	return nil
}

// fixedCostRatio returns f/q for the first band, or zero if q is.
func fixedCostRatio(c *plan.Case) float64 {
	for _, k := range c.Candidates {
		if q := k.YearlyCostPerMW(c.Bands[0].Hours, c.CO2Price); q > 0 && k.OfferedIn(c.Bands[0].Name) {
			return k.FixedCost / q
		}
	}
	return 0
}

func percentAbove(cost, bound plan.Optional) string {
	if !cost.Set || bound.Value <= 0 {
		return missing
	}
	return present.Fixed(100*(cost.Value-bound.Value)/bound.Value, 3)
}

func solveTime(o trial.Outcome) string { return atLeast(cutShort(o), milliseconds(o.SolveSeconds)) }
func nodeCount(o trial.Outcome) string { return atLeast(cutShort(o), whole(o.Nodes)) }
