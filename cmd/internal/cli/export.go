package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/api"
	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/milp"
	"github.com/capplan/capplan/solver/schema"
)

func (a *app) exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export CASE",
		Short: "Write a stored version back to a workbook, or as a MILP",
		Long: `Write a stored version of a case back to an input workbook. Importing that
workbook unchanged gives the same case.

To a file that ends in .lp or .mps, write the case as a mixed-integer program, so
that another solver can check the optimum.`,
		Example: `  capplan export fleet -o fleet-today.xlsx
  capplan export fleet@2
  capplan export fleet -o fleet.lp --form plain`,
		Args:              oneCase,
		ValidArgsFunction: a.completeCases(1),
	}
	a.outputFlag(cmd, "the `file` to write (default: CASE-vN.xlsx)", "xlsx", "lp", "mps")
	var form milp.Form
	choiceFlag(cmd, &form, "form", "of a .lp or .mps file (default: strong, if each band has one unsized candidate)", milp.Plain, milp.Strong)
	cmd.PreRunE = func(*cobra.Command, []string) error { return checkExportFormat(a.output, form) }

	cmd.Run = a.action(with(a, (*workbench.Workbench).Case, func(_ context.Context, c workbench.Stored) error {
		path := cmp.Or(a.output, workbench.FileName(c.Version, ""))
		what := fmt.Sprintf("version %d of %s", c.Number, c.Case)
		if workbench.IsModelFile(path) {
			return a.exportModel(what, path, c.Content, form)
		}
		if err := a.bench.Save(path, workbench.Export, c.WriteWorkbook); err != nil {
			return err
		}
		return a.printWritten(what, path)
	}))
	return cmd
}

func checkExportFormat(path string, form milp.Form) error {
	switch {
	case workbench.IsModelFile(path):
		return nil
	case form != "":
		return errors.New("--form needs -o with a name that ends in .lp or .mps")
	case path != "" && !strings.EqualFold(filepath.Ext(path), ".xlsx"):
		return fmt.Errorf("cannot write %s: the name must end in .xlsx, .lp or .mps", path)
	}
	return nil
}

func (a *app) exportModel(what, path string, c schema.Case, form milp.Form) error {
	model, err := a.bench.SaveModel(path, c, form)
	if err != nil {
		return err
	}
	return a.print(api.ModelFile{File: path, Form: model.Form, Scale: model.Scale}, func() {
		a.out.Textf("Wrote the %s form of %s to %s", model.Form, what, path)
		if model.Scale != 1 {
			a.out.Textf("Multiply its objective by %s to get the expected cost.", present.Fixed(model.Scale, 0))
		}
	})
}
