package cli

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/terminal"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports"
	"github.com/capplan/capplan/reports/present"
)

// briefChanges is the longest list of changed cells that is printed unasked.
const briefChanges = 60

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
		if err := a.print(api.NewDifference(d), func() { a.printDifference(d, *full) }); err != nil {
			return err
		}
		return a.writeReport(*output, func(w io.Writer) error { return reports.WriteDifference(w, d) })
	})
	return cmd
}

func (a *app) printDifference(d present.Difference, full bool) {
	a.out.Headingf("From %s to %s:", workbench.Ref(d.From), workbench.Ref(d.To))
	for _, sentence := range d.Sentences() {
		a.out.Item(sentence)
	}
	if len(d.Changes) == 0 {
		return
	}
	a.out.Blank()
	if len(d.Changes) > briefChanges && !full {
		a.out.Textf("%s differ. To list them, use diff with --full or -o.", present.Count(len(d.Changes), "cell"))
		return
	}
	table := terminal.NewTable(terminal.Left("Sheet"), terminal.Left("Name"), terminal.Left("Column"),
		terminal.Right("Old"), terminal.Right("New"), terminal.Right("Change"))
	for _, c := range d.Changes {
		change := optional(present.RelativeChange(c), present.Growth)
		if change == "" {
			change = string(c.Kind)
		}
		table.Row(string(c.Sheet), present.Place(c), c.Column, present.Cell(c.Old), present.Cell(c.New), change)
	}
	a.out.Table(table)
}
