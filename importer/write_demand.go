package importer

import (
	"errors"
	"io"
	"slices"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// ReadPartly returns as much of a case as the file has, for one that is to be given
// new demand. It need not be valid yet, and a figure that could not be read has a
// stand-in. Every error is a *RefusedError.
func (f File) ReadPartly() (schema.Case, error) {
	r, err := f.readPartly()
	if err != nil {
		return nil, err
	}
	return r.c, r.book.Close()
}

// ReadBands is File.ReadBands for the file at path.
func ReadBands(path string) ([]plan.Band, error) { return File{Path: path}.ReadBands() }

// ReadBands returns the bands of a one-year case that is to be given new demand.
// It may have none, and need not be valid yet. Every error is a *RefusedError.
func (f File) ReadBands() ([]plan.Band, error) {
	r, err := f.readFleet()
	if err != nil {
		return nil, err
	}
	defer r.book.Close()
	names := map[string]bool{"": true}
	return slices.DeleteFunc(r.c.Bands, func(band plan.Band) bool {
		name := words.Fold(band.Name)
		isRepeat := names[name]
		names[name] = true
		return isRepeat
	}), nil
}

// WriteDemand is File.WriteDemand for the file at the path into.
func WriteDemand(w io.Writer, c *plan.Case, into string) ([]Problem, error) {
	return File{Path: into}.WriteDemand(w, c)
}

// WriteDemand writes a copy of the file with the Bands and Scenarios sheets of c in
// place of its own. It returns what depends on the demand that was replaced, and
// what the copy lacks. With a blank Path, it writes the two sheets alone.
func (f File) WriteDemand(w io.Writer, c *plan.Case) ([]Problem, error) {
	sheets := []*schema.Sheet{c.Schema().Sheet(bandsSheet), c.Schema().Sheet(scenariosSheet)}
	if f.Path == "" {
		return nil, writeSheets(xlsx.New(), formOf(c), sheets).Write(w)
	}
	r, err := f.readFleet()
	if err != nil {
		return nil, err
	}
	defer r.book.Close()
	return r.replaceSheets(w, f.Path, c, sheets, r.bandDependents(c.Bands))
}

// WriteHours is like WriteDemand, for the Hours sheet of an expansion case.
func (f File) WriteHours(w io.Writer, hours expansion.Hours) ([]Problem, error) {
	c, sheets := &expansion.Case{Hours: hours}, []*schema.Sheet{expansion.Model.Sheet(hoursSheet)}
	if f.Path == "" {
		return nil, writeSheets(xlsx.New(), formOf(c), sheets).Write(w)
	}
	r, err := f.readPartly()
	if err != nil {
		return nil, err
	}
	defer r.book.Close()
	if r.model != expansion.Model {
		return nil, refusal(f.Path, errors.New("it is not an expansion case, so it has no Hours; start one from the expansion template"))
	}
	var found findings
	for _, profile := range sheets[0].Across.Headers(r.c) {
		if words.Index(sheets[0].Across.Headers(c), profile) < 0 {
			found.add(place{sheet: r.tabOf(sheets[0])}, "the profile %s belonged to the old hours, and is not among the new; give a series for it too, if a plant needs it", typed.Quote(profile))
		}
	}
	return r.replaceSheets(w, f.Path, c, sheets, found)
}

// readFleet reads as much of a one-year case as there is. The caller closes its book.
func (f File) readFleet() (*oneYearReader, error) {
	r, err := f.readPartly()
	if err != nil {
		return nil, err
	}
	c, isOneYear := r.c.(*plan.Case)
	if !isOneYear || len(r.sheets[plantsSheet]) == 0 {
		return nil, refusal(f.Path, errors.Join(errors.New("it is not a workbook with a Plants sheet, of a one-year case; name the workbook of your fleet, or start one from a template"), r.book.Close()))
	}
	return &oneYearReader{r, c, indexOf(r.model.Sheet(bandsSheet).Columns[0].Texts(c))}, nil
}
