package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
)

func (a *app) archiveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "archive CASE",
		Short: "Hide a case from the lists, without deleting it",
		Long: `Hide a case from cases, runs and solve --all. Nothing is deleted, and every command
still finds the case by its name.`,
		Example: `  capplan archive old-fleet
  capplan cases --all
  capplan archive old-fleet --undo`,
		Args:              oneCase,
		ValidArgsFunction: a.completeCases(1),
	}
	undo := cmd.Flags().Bool("undo", false, "bring an archived case back")

	cmd.Run = a.action(func(ctx context.Context, args []string) error {
		name, err := a.bench.SetArchived(ctx, args[0], !*undo)
		if err != nil {
			return err
		}
		return a.print(api.Archive{Case: name, Archived: !*undo}, func() {
			if *undo {
				a.out.Textf("%s is back in the lists.", name)
				return
			}
			a.out.Textf("Archived %s. Its versions and runs are kept.", name)
			a.suggest("To bring it back", "archive", name, "--undo")
		})
	})
	return cmd
}
