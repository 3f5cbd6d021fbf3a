package cli

import (
	"context"
	"fmt"
	"io"
	"time"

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

That takes a solve for each mixture of the two cases. Nothing is stored.`,
		Example: `  capplan compare fleet@1 fleet
  capplan compare 3 7 12 -o comparison.xlsx`,
		Args:              expect(2, -1, "at least two runs, each a run's number or a case's name"),
		ValidArgsFunction: a.completeCases(-1),
	}
	output := optionalReportFlag(cmd)
	full := cmd.Flags().Bool("full", false, "print long tables whole")
	limit := workbench.DefaultBridgeTime
	cmd.Flags().Var(parsed(&limit, "duration", parseTimeLimit), "time-limit", "for all the solves of the cost bridge; 0s is none")

	cmd.Run = a.action(func(ctx context.Context, refs []string) error {
		if err := a.checkReport(*output); err != nil {
			return err
		}
		c, err := a.bench.Compare(ctx, refs, a.bridgeOptions(limit))
		a.log.Status("")
		if err != nil {
			return err
		}
		if err := a.print(api.NewComparison(c), func() { a.printComparison(c, *full, reports.RunsTopic, reports.SideBySideTopic) }); err != nil {
			return err
		}
		return a.writeReport(*output, comparisonWriter(c))
	})
	return cmd
}

func comparisonWriter(c *present.Comparison) func(io.Writer) error {
	return func(w io.Writer) error { return reports.WriteComparison(w, c) }
}

// bridgeOptions shows progress on the status line, which the caller clears.
func (a *app) bridgeOptions(limit time.Duration) study.BridgeOptions {
	status := a.statusLine()
	return study.BridgeOptions{TimeLimit: limit, Progress: func(done, total int) { status(fmt.Sprintf("%d/%d mixtures solved", done, total)) }}
}

// printComparison prints some topics of a comparison. The explanation comes last, so
// that the answer stays on the screen.
func (a *app) printComparison(c *present.Comparison, full bool, topics ...string) {
	d := reports.ComparisonDocument(c)
	for _, topic := range append(topics, "") {
		a.out.Document(d, full, topic)
	}
}

// printList prints a list under its heading, or nothing if it is empty.
func (a *app) printList(heading string, items []string) {
	if len(items) == 0 {
		return
	}
	a.out.Blank()
	a.out.Headingf("%s", heading)
	for _, item := range items {
		a.out.Item(item)
	}
}
