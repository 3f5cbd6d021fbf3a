package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/capplan/capplan/cmd/internal/workbench"
	"github.com/capplan/capplan/importer"
)

func (a *app) importCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "import FILE...",
		Short: "Store workbooks as new versions of their cases",
		Long: `Store each workbook as a new version of its case, unless its content equals the
newest version. Earlier versions never change.

A file with problems stores nothing, and does not stop the others.`,
		Example: `  capplan import fleet.xlsx --note "March fuel prices"
  capplan import "fleet (final).xlsx" --case fleet
  capplan import fleet-2025q1.xlsx --case fleet --as-of 2025-03-31
  capplan import north.xlsx south.xlsx csv-folder`,
		Args:              expect(1, -1, "at least one workbook, or a folder of CSV files"),
		ValidArgsFunction: completeWorkbooks,
	}
	as := importFlags(cmd)
	encodingFlag(cmd, &a.encoding)
	_ = cmd.RegisterFlagCompletionFunc("case", a.completeCases(-1)) // fails only for an unknown flag

	cmd.Run = a.action(func(ctx context.Context, paths []string) error {
		all := []workbench.Imported{}
		for _, path := range paths {
			imported, err := a.importFile(ctx, path, *as)
			a.fail(err)
			if err == nil {
				all = append(all, imported)
			} else if errors.Is(err, context.Canceled) {
				break
			}
		}
		return a.print(all, func() { a.printImported(all) })
	})
	return cmd
}

func importFlags(cmd *cobra.Command) *workbench.ImportOptions {
	var as workbench.ImportOptions
	cmd.Flags().StringVar(&as.Case, "case", "", "store it under this `name`, not the one in the workbook")
	cmd.Flags().StringVar(&as.Note, "note", "", "`text` to keep with the new version")
	cmd.Flags().Var(parsed(&as.AsOf, "date", func(day string) (string, error) { return day, workbench.CheckDate(day) }),
		"as-of", "the day of the planning round, such as 2025-03-31 (default: today)")
	return &as
}

func (a *app) importFile(ctx context.Context, path string, as workbench.ImportOptions) (workbench.Imported, error) {
	input, err := importer.File{Path: path, Encoding: a.encoding}.Read()
	if err != nil {
		return workbench.Imported{}, err
	}
	a.warn(input.Source, input.Warnings)
	imported, err := a.bench.Import(ctx, input, as)
	if err != nil {
		return imported, err
	}
	if !imported.Created && as.Note != "" && as.Note != imported.Note {
		a.log.Textf("The note was not kept, because %s makes no new version.", input.Source)
	}
	if as.AsOf != "" {
		a.warnOfDate(ctx, imported, as.AsOf)
	}
	return imported, nil
}

// warnOfDate says if a date was not kept, or makes a past round the case's newest version.
func (a *app) warnOfDate(ctx context.Context, imported workbench.Imported, day string) {
	if !imported.Created {
		if day != imported.Date() {
			a.log.Textf("The date was not kept, because the content equals version %d, which is dated %s.", imported.Number, imported.Date())
		}
		return
	}
	versions, err := a.bench.Versions(ctx, imported.Case)
	if a.fail(err); err == nil && versions[len(versions)-1].Number != imported.Number {
		latest := versions[len(versions)-1]
		a.log.Textf("The name %s now means this version, although %s has a later date, %s. To make that the newest again, import its workbook once more, without --as-of.",
			imported.Case, workbench.Ref(latest), latest.Date())
	}
}

func (a *app) printImported(all []workbench.Imported) {
	for _, imported := range all {
		if imported.Created {
			a.out.Textf("Stored %s as version %d of %s.", imported.Source, imported.Number, imported.Case)
		} else {
			a.out.Textf("Nothing has changed in %s since version %d.", imported.Case, imported.Number)
		}
	}
	switch {
	case len(all) == 1:
		a.suggest("To solve it", "solve", all[0].Case)
	case len(all) > 1:
		a.suggest("To solve every case", "solve", "--all")
	}
}
