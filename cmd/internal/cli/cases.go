package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/store"
)

func (a *app) casesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cases",
		Short: "List the stored cases",
		Long:  "List each stored case's newest version, with the result of its newest run.",
		Example: `  capplan cases
  capplan cases --all --json`,
		Args:              noArguments,
		ValidArgsFunction: cobra.NoFileCompletions,
	}
	all := cmd.Flags().Bool("all", false, "include archived cases")

	cmd.Run = a.action(func(ctx context.Context, _ []string) error {
		cases, err := a.bench.Cases(ctx, *all)
		if err := a.allowNoDatabase("", err); err != nil {
			return err
		}
		return a.print(list.Map(cases, api.NewCase), func() { a.printCases(cases) })
	})
	return cmd
}

// allowNoDatabase lets a listing be empty where there is no database, and says
// so, since the reason may be a mistyped path. The listing for a reference to one case
// is an error instead.
func (a *app) allowNoDatabase(ref string, err error) error {
	if ref != "" || !errors.Is(err, store.ErrNoDatabase) {
		return err
	}
	a.log.Textf("There is no database at %s yet.", a.database())
	return nil
}

func (a *app) printCases(cases []store.CaseSummary) {
	if len(cases) == 0 {
		a.out.Textf("There are no cases to list.")
		a.suggest("To store one", "import", "fleet.xlsx")
		return
	}
	a.out.Table(workbench.CaseTable(cases))
}
