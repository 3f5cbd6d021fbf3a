package workbench

import (
	"context"
	"io"
	"os"

	"github.com/capplan/capplan/cmd/internal/demo"
	"github.com/capplan/capplan/importer"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// WriteTemplate writes a one-year workbook to fill in.
func WriteTemplate(w io.Writer) error { return importer.WriteTemplate(w, nil) }

// WriteExample writes that workbook filled in for a made-up utility.
func WriteExample(w io.Writer) error { return importer.WriteTemplate(w, demo.Case()) }

// WriteExpansionTemplate writes an expansion workbook to fill in.
func WriteExpansionTemplate(w io.Writer) error { return importer.WriteExpansionTemplate(w, nil) }

// WriteExpansionExample writes that workbook filled in for the made-up utility.
func WriteExpansionExample(w io.Writer) error {
	return importer.WriteExpansionTemplate(w, demo.Expansion())
}

// ExampleWriter returns what writes the workbook of another of the utility's cases.
func ExampleWriter(c schema.Case) func(io.Writer) error {
	if oneYear, ok := c.(*plan.Case); ok {
		return func(w io.Writer) error { return importer.WriteTemplate(w, oneYear) }
	}
	return func(w io.Writer) error { return importer.WriteExpansionTemplate(w, c) }
}

// SolveRound stores and solves the input of one of the utility's planning rounds.
func (w *Workbench) SolveRound(ctx context.Context, round demo.Round, input *importer.Input) (Solved, error) {
	imported, err := w.Import(ctx, input, ImportOptions{Note: round.Note, AsOf: round.Date})
	if err != nil {
		return Solved{}, err
	}
	return w.Solve(ctx, imported.Version, DefaultOptions(imported.Version))
}

// ExpansionFrom is like Stored.ExpansionDraft, for the stored case that ref refers to
// or, if there is none, the workbook or CSV folder at that path.
func (w *Workbench) ExpansionFrom(ctx context.Context, ref string) (func(io.Writer) error, error) {
	c, err := w.Case(ctx, ref)
	if _, missing := os.Stat(ref); err != nil && missing == nil {
		var input *importer.Input
		if input, err = (importer.File{Path: ref}).Read(); err == nil {
			c.Content, c.Case = input.Content, schema.Setting(input.Content, "name").Text
		}
	}
	if err != nil {
		return nil, err
	}
	return c.ExpansionDraft(ref)
}

// ExpansionDraft returns what writes an expansion workbook with the fleet and load of
// a one-year case. If the case is of the other model, the error calls it ref.
func (s Stored) ExpansionDraft(ref string) (func(io.Writer) error, error) {
	oneYear, ok := s.Content.(*plan.Case)
	if !ok {
		return nil, badRequest("%s is an expansion case already: export it to get its workbook, or name a one-year case", ref)
	}
	oneYear.Name = s.Case
	return func(w io.Writer) error { return importer.WriteExpansionTemplate(w, oneYear) }, nil
}
