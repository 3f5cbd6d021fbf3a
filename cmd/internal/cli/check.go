package cli

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/schema"
)

func (a *app) checkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "check FILE",
		Short: "List a workbook's problems, without storing it",
		Long: `List every problem in a workbook by sheet and cell, and warn of figures that are
allowed but look wrong. Nothing is stored.`,
		Example: `  capplan check fleet.xlsx
  capplan check fleet.xlsx -o marked.xlsx`,
		Args:              oneWorkbook,
		ValidArgsFunction: completeWorkbooks,
	}
	a.outputFlag(cmd, "write a copy to this `file`, with each problem marked on its cell", "xlsx")
	encodingFlag(cmd, &a.encoding)

	cmd.Run = a.action(func(_ context.Context, args []string) error {
		result := api.Check{File: args[0]}
		input, err := importer.File{Path: result.File, Encoding: a.encoding}.Read()
		var refused *importer.RefusedError
		switch {
		case errors.As(err, &refused):
			a.fail(err)
			result.Problems, result.Warnings = refused.Problems, api.List(refused.Warnings)
		case err != nil:
			return err
		default:
			a.warn(input.Source, input.Warnings)
			result.OK, result.Case = true, schema.Setting(input.Content, "name").Text
			result.Model = input.Content.Schema().Name
			result.Problems, result.Warnings = []importer.Problem{}, api.List(input.Warnings)
		}
		if _, missing := os.Stat(result.File); a.output != "" && missing == nil {
			a.fail(a.saveMarked(&result, a.output))
		}
		return a.print(result, func() { a.printChecked(result, input) })
	})
	return cmd
}

func (a *app) saveMarked(result *api.Check, path string) error {
	err := a.bench.Save(path, workbench.MarkedCopy, func(w io.Writer) error {
		return importer.File{Path: result.File, Encoding: a.encoding}.WriteMarked(w, result.Problems, result.Warnings)
	}, result.File)
	if err == nil {
		result.Marked = path
	}
	return err
}

func (a *app) printChecked(result api.Check, input *importer.Input) {
	if result.OK {
		a.out.Textf("%s is ready to use. It holds the case %s: %s.", result.File, result.Case, workbench.Size(input.Content))
	}
	if result.Marked != "" {
		a.out.Textf("Wrote a marked copy to %s", result.Marked)
	}
	switch {
	case result.OK:
		a.suggest("To solve it and write the report", "run", result.File)
	case result.Marked == "" && result.Problems[0].Cell != "":
		a.suggest("To see the problems marked on a copy", "check", result.File, "-o", "marked.xlsx")
	}
}
