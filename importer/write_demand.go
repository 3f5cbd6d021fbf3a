package importer

import (
	"errors"
	"io"
	"slices"

	"github.com/capplan/capplan/importer/internal/xlsx"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// ReadBands returns the bands of a workbook or CSV folder that is to be given new
// demand. It may have none, and need not be a valid case yet. Every error is a
// *RefusedError.
func ReadBands(path string) ([]plan.Band, error) {
	r, err := readFleet(path)
	if err != nil {
		return nil, err
	}
	defer r.book.Close()
	names := map[string]bool{"": true}
	return slices.DeleteFunc(r.c.Bands, func(band plan.Band) bool {
		name := plan.FoldName(band.Name)
		isRepeat := names[name]
		names[name] = true
		return isRepeat
	}), nil
}

// WriteDemand writes the Bands and Scenarios sheets of c. Unless into is blank, it
// writes them into a copy of that workbook or CSV folder, in place of its own, and
// returns what depends on the demand that was replaced, and what the copy lacks.
func WriteDemand(w io.Writer, c *plan.Case, into string) ([]Problem, error) {
	sheets := []*schema.Sheet{c.Schema().Sheet(bandsSheet), c.Schema().Sheet(scenariosSheet)}
	if into == "" {
		return nil, writeSheets(xlsx.New(), formOf(c), sheets).Write(w)
	}
	r, err := readFleet(into)
	if err != nil {
		return nil, err
	}
	defer r.book.Close()
	return r.replaceSheets(w, into, c, sheets, r.bandDependents(c.Bands))
}

// AppendSheets writes a copy of a workbook with the sheets of one of capplan's
// reports after its own, and open on the first of them. Nothing else in it changes.
func AppendSheets(w io.Writer, workbook, report []byte) error {
	b, err := xlsx.Open(workbook)
	if err != nil {
		return err
	}
	from, err := xlsx.Open(report)
	if err != nil {
		return err
	}
	b.Graft(from)
	return b.Write(w)
}

// readFleet reads as much of a one-year case as there is. The caller closes its book.
func readFleet(path string) (*oneYearReader, error) {
	r, err := File{Path: path}.readPartly()
	if err != nil {
		return nil, err
	}
	c, isOneYear := r.c.(*plan.Case)
	if !isOneYear || len(r.sheets[plantsSheet]) == 0 {
		return nil, refusal(path, errors.Join(errors.New("it is not a workbook with a Plants sheet, of a one-year case; name the workbook of your fleet, or start one from a template"), r.book.Close()))
	}
	return &oneYearReader{r, c, indexOf(r.model.Sheet(bandsSheet).Columns[0].Texts(c))}, nil
}
