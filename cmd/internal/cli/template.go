package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
)

func (a *app) templateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "template FILE",
		Short: "Write a workbook to fill in",
		Long: `Write a workbook to fill in, with every column's unit, a note on its meaning and a
check on what is typed.

It is for a one-year case. With --expansion it is for a plan over many years and
futures, and --from starts that from the fleet and load of a one-year case.`,
		Example: `  capplan template fleet.xlsx
  capplan template example.xlsx --example
  capplan template plan.xlsx --expansion
  capplan template plan.xlsx --expansion --from fleet`,
		Args:              expect(1, 1, "the name of the workbook to write, such as fleet.xlsx"),
		ValidArgsFunction: completeWorkbooks,
	}
	example := cmd.Flags().Bool("example", false, "fill it in for a made-up utility")
	expansion := cmd.Flags().Bool("expansion", false, "for an expansion case: which units to order, and when")
	from := cmd.Flags().String("from", "", "carry this one-year `case`, stored or in a workbook, over to an expansion case")
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if *example && *from != "" {
			return errors.New("give --example or --from, not both: the workbook can hold only one case")
		}
		return nil
	}

	cmd.Run = a.action(func(ctx context.Context, args []string) (err error) {
		path := args[0]
		kind, write, what, next := workbench.Template, workbench.WriteTemplate, "an empty workbook", "Fill it in, and then"
		switch {
		case *from != "":
			what, next = "an expansion workbook with the fleet and load of "+*from, "Fill in the yellow cells, which its guide lists, and then"
			if write, err = a.bench.ExpansionFrom(ctx, *from); err != nil {
				return err
			}
		case *example && *expansion:
			kind, write, what, next = workbench.Example, workbench.WriteExpansionExample, "the expansion workbook of a made-up utility", "To solve it"
		case *example:
			kind, write, what, next = workbench.Example, workbench.WriteExample, "the workbook of a made-up utility", "To solve it"
		case *expansion:
			write, what, next = workbench.WriteExpansionTemplate, "an empty expansion workbook", "Fill it in as its guide says, and then"
		}
		if err := a.bench.Save(path, kind, write, *from); err != nil {
			return err
		}
		defer a.suggest(next, "run", path)
		return a.printWritten(what, path)
	})
	return cmd
}
