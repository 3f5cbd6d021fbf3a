package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

func (a *app) historyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "history CASE",
		Short: "Follow a case from version to version",
		Long: `List each version of a case in order of date, with its note, the main changes to
its inputs, and the cost and build decision of its newest run.

A version's date is the day it was imported, unless import was given --as-of.`,
		Example: `  capplan history fleet
  capplan history fleet -o history.xlsx`,
		Args:              oneCase,
		ValidArgsFunction: a.completeCases(1),
	}
	a.optionalReportFlag(cmd)

	cmd.Run = a.reportAction(with(a, (*workbench.Workbench).History, func(_ context.Context, h *present.History) error {
		d := reports.HistoryDocument(h)
		if err := a.printAndReport(api.NewHistory(h), d, func() { a.printHistory(h, d) }); err != nil {
			return err
		}
		if i := slices.IndexFunc(h.Rounds, func(r present.Round) bool { return r.Run == nil }); i >= 0 {
			a.suggest("To solve a version that has no run", "solve", workbench.Ref(h.Rounds[i].Version))
		}
		return nil
	}))
	return cmd
}

func (a *app) printHistory(h *present.History, d *document.Document) {
	a.printTopics(d, reports.RoundsTopic)
	a.out.Blank()
	a.out.Table(reports.VersionTable(h))
	a.out.Blank()
	a.printTopics(d, mainTopic)
}
