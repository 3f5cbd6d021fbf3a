package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/study"
)

func (a *app) compareCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "compare RUN RUN...",
		Short: "Set runs side by side, and explain why the cost changed",
		Long: `Set runs side by side, say what changed in the decision, and split the change in
cost from the first run to the last among its causes: demand, fuel prices, the
fleet, candidates, limits and the CO2 price.

For expansion runs, it also says which orders moved and by how many years. A horizon
that has rolled forward is a cause of its own.

That takes a solve for each mixture of the two cases. Those of expansion cases are
stored, so after Ctrl-C the same command carries on.`,
		Example: `  capplan compare fleet@1 fleet
  capplan compare 3 7 12 -o comparison.xlsx`,
		Args:              expect(2, -1, "at least two runs, each a run's number or a case's name"),
		ValidArgsFunction: a.completeCases(-1),
	}
	a.optionalReportFlag(cmd)
	cmd.Flags().BoolVar(&a.full, "full", false, "print long tables whole")
	var options study.BridgeOptions
	cmd.Flags().Var(parsed(&options.TimeLimit, "duration", parseTimeLimit), "time-limit", "for all the solves of the cost bridge; 0s is none (default 1m, or 5m for expansion runs)")
	cmd.Flags().Var(parsed(&options.Gap, "fraction", parseGap), "gap", "what each solve for expansion runs aims at first (default 0.1%)")

	cmd.Run = a.reportAction(func(ctx context.Context, refs []string) error {
		runs := make([]workbench.Solved, len(refs))
		for i, ref := range refs {
			run, err := a.bench.Run(ctx, ref)
			if err != nil {
				return err
			}
			runs[i] = run
		}
		if !cmd.Flags().Changed("time-limit") {
			options.TimeLimit = workbench.BridgeTime(runs[0].Run.Input)
		}
		if cmd.Flags().Changed("gap") {
			if runs[0].Expansion == nil {
				return usageError{errors.New("--gap does not apply to one-year runs, whose bridge is exact; leave it out")}
			}
			options.Gap = givenGap(options.Gap)
		}
		c, err := a.compare(ctx, options, runs...)
		if err != nil {
			return err
		}
		// The explanation comes last, so that the answer stays on the screen.
		d := reports.ComparisonDocument(c)
		return a.printAndReport(api.NewComparison(c), d, func() { a.printTopics(d, reports.RunsTopic, reports.SideBySideTopic, mainTopic) })
	})
	return cmd
}

// compare compares runs while showing progress.
func (a *app) compare(ctx context.Context, options study.BridgeOptions, runs ...workbench.Solved) (*present.Comparison, error) {
	options.Progress = a.counter("solves done")
	c, err := a.bench.Compare(ctx, options, runs...)
	a.log.Status("")
	if errors.Is(err, context.Canceled) && runs[0].Expansion != nil {
		a.log.Textf("The finished solves are stored. To carry on, give the same command again.")
	}
	return c, err
}
