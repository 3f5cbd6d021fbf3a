// Package importer reads a planning case of either model from a workbook or a
// folder of CSV files, and writes a case back as a workbook.
//
// An ordinary file gives the same case as a clean one. An ambiguous one is
// refused, with all its problems located by sheet and cell.
package importer

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/capplan/capplan/importer/internal/units"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/schema"
)

// Input is a valid case and where it came from.
type Input struct {
	Case       *plan.Case // Content, if that is a one-year case
	Source     string     // the name of the file or folder, without its path
	SourceHash string     // SHA-256, in hexadecimal
	Warnings   []Problem

	Content schema.Case // a *plan.Case or an *expansion.Case
}

// File is a workbook or a folder of CSV files.
type File struct {
	Path     string
	Encoding string // of CSV files; blank: detect it
}

// Read reads a one-year case. Every error is a *RefusedError.
func Read(path string) (*Input, error) {
	input, err := File{Path: path}.Read()
	if err == nil && input.Case == nil {
		return nil, refusal(path, errors.New("it is an expansion case, since its Case sheet gives last_year; only a one-year case will do here"))
	}
	return input, err
}

// Read reads a case of either model. Every error is a *RefusedError.
func (f File) Read() (*Input, error) {
	r, err := f.readPartly()
	if err != nil {
		return nil, err
	}
	defer r.book.Close()
	r.validate()
	source, warnings := sourceName(f.Path), r.warnings.sorted(r.book.Sheets())
	if problems := r.problems.sorted(r.book.Sheets()); len(problems) > 0 {
		return nil, &RefusedError{source, problems, warnings}
	}
	hash, err := r.book.Hash()
	if err != nil {
		return nil, refusal(f.Path, err)
	}
	if schema.Setting(r.c, "name").Text == "" {
		name := source
		if stem := strings.TrimSuffix(source, filepath.Ext(source)); r.book.Format == table.Workbook && stem != "" {
			name = stem
		}
		r.model.Sheet(caseSheet).Column("name").Cells.Set(r.c, 0, schema.Value{Text: name})
	}
	oneYear, _ := r.c.(*plan.Case)
	return &Input{oneYear, source, hash, Group(warnings), r.c}, nil
}

// readPartly reads as much of a case as there is. The caller closes its book.
func (f File) readPartly() (*reader, error) {
	book, err := table.Open(f.Path)
	if err != nil {
		return nil, refusal(f.Path, err)
	}
	book.Encoding = f.Encoding
	if book.Format == table.CSVFile {
		return nil, refusal(f.Path, errors.Join(errors.New("it is not a workbook, and one CSV file holds only one table; name an .xlsx file, or the folder that holds Plants.csv and a file for each other sheet"), book.Close()))
	}
	r := newReader(book, expansion.Model)
	if r.holdsExpansion() {
		readExpansion(r)
	} else {
		r = newReader(book, plan.Model)
		readOneYear(r)
	}
	if r.unclearEncoding != nil { // Without that file, the other problems would mislead.
		refused := refusal(f.Path, errors.Join(r.unclearEncoding, book.Close()))
		return nil, remedy.Add(refused, "give the one that reads right with %s, or save the file again as CSV UTF-8", remedy.Encoding)
	}
	return r, nil
}

func sourceName(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute // so that "." has a name
	}
	return strings.ToValidUTF8(filepath.Base(path), "\uFFFD")
}

func refusal(path string, err error) error {
	return &RefusedError{Source: sourceName(path), Problems: []Problem{{Message: err.Error()}}, Warnings: []Problem{}}
}

// The names of the sheets that are read in a way of their own.
const (
	caseSheet       = "Case"
	plantsSheet     = "Plants"
	candidatesSheet = "Candidates"
	fuelsSheet      = "Fuels"
	bandsSheet      = "Bands"
	scenariosSheet  = "Scenarios"
	heatRatesSheet  = "Heat rates"
	futuresSheet    = "Futures"
	outlookSheet    = "Outlook"
	hoursSheet      = "Hours"
	ordersSheet     = "Orders"
)

// reader builds a case from a book. It goes on past each problem with a
// harmless stand-in, so that one mistake is reported once and hides no other.
type reader struct {
	book               *table.Book
	model              *schema.Model
	c                  schema.Case
	problems, warnings findings
	gaveUp             bool  // the file is past a limit
	unclearEncoding    error // of a CSV file that was to be read

	sheets  map[string][]int // the book's sheets that go by each of the model's names
	unknown []int            // its other sheets
	grids   map[string]*grid // the sheets whose table was found

	units         units.Converter
	isFuelAssumed bool // no header has named the unit in which fuel is priced
}

func newReader(book *table.Book, model *schema.Model) *reader {
	r := &reader{book: book, model: model, c: model.New(), sheets: map[string][]int{}, grids: map[string]*grid{}}
	r.findSheets()
	if book.ManualCalc {
		r.warnings.addCostly(place{}, "the workbook is set to manual calculation, so its formulas may show old results; if in doubt, press F9 in Excel and save it")
	}
	return r
}
