package cli

import (
	"context"
	"io"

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
	output := optionalReportFlag(cmd)
	full := cmd.Flags().Bool("full", false, "list every cell, however many there are")

	cmd.Run = a.action(func(ctx context.Context, refs []string) error {
		if err := a.checkReport(*output); err != nil {
			return err
		}
		d, err := a.bench.Diff(ctx, refs[0], refs[1])
		if err != nil {
			return err
		}
		if err := a.print(api.NewDifference(d), func() { a.out.Document(reports.DifferenceDocument(d), *full) }); err != nil {
			return err
		}
		return a.writeReport(*output, func(w io.Writer) error { return reports.WriteDifference(w, d) })
	})
	return cmd
}
