package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

func (a *app) runsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "runs [CASE]",
		Short: "List the stored runs, newest first",
		Long:  "List the runs of every case, of all versions of one case, or of one version.",
		Example: `  capplan runs --limit 10
  capplan runs fleet
  capplan runs fleet@2 --json`,
		Args:              expect(0, 1, ""),
		ValidArgsFunction: a.completeCases(1),
	}
	var page store.Page
	cmd.Flags().Var(parsed(&page.Limit, "number", atLeast(1)), "limit", "list only this many")

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		ref := argumentOr(args, "")
		runs, err := a.bench.Runs(ctx, ref, page)
		if err := a.allowNoDatabase(ref, err); err != nil {
			return err
		}
		return a.print(list.Map(runs, api.NewRunSummary), func() { a.printRuns(runs) })
	})
	return cmd
}

func (a *app) printRuns(runs []plan.Run) {
	if len(runs) == 0 {
		a.out.Textf("There are no runs to list.")
		return
	}
	a.out.Table(reports.RunTable(runs))
	a.suggest("To read a decision", "show", runID(runs[0].ID))
}
