package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
)

func (a *app) showCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "show RUN",
		Short: "Print a stored run's decision",
		Example: `  capplan show 12
  capplan show fleet          # the newest run of the newest version
  capplan show fleet@2 --full`,
		Args:              oneRun,
		ValidArgsFunction: a.completeCases(1),
	}
	cmd.Flags().BoolVar(&a.full, "full", false, "print every table, with each plant's dispatch and each build")

	cmd.Run = a.action(with(a, (*workbench.Workbench).Run, func(_ context.Context, solved workbench.Solved) error {
		return a.print(api.NewSolved(solved), func() {
			a.printResult(solved)
			a.suggest("For the Excel report", "report", runID(solved.Run.ID))
		})
	}))
	return cmd
}

func (a *app) printResult(s workbench.Solved) {
	a.out.Headingf("Run %d: %s, version %d", s.Run.ID, s.Run.Input.Case, s.Run.Input.Number)
	a.out.Document(s.Document(), a.full)
}
