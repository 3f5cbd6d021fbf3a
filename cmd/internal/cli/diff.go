package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/reports"
)

func (a *app) diffCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff CASE CASE",
		Short: "List the inputs that differ between two versions",
		Long: `List the inputs that were added, removed or changed, old against new.

Rows are matched by name, so their order is no change.`,
		Example: `  capplan diff fleet@1 fleet
  capplan diff north south --full -o differences.xlsx`,
		Args:              expect(2, 2, "two cases or versions, such as fleet@1 and fleet@2"),
		ValidArgsFunction: a.completeCases(2),
	}
	a.optionalReportFlag(cmd)
	cmd.Flags().BoolVar(&a.full, "full", false, "list every cell, however many there are")

	cmd.Run = a.reportAction(func(ctx context.Context, refs []string) error {
		difference, err := a.bench.Diff(ctx, refs[0], refs[1])
		if err != nil {
			return err
		}
		d := reports.DifferenceDocument(difference)
		return a.printAndReport(api.NewDifference(difference), d, func() { a.out.Document(d, a.full) })
	})
	return cmd
}
