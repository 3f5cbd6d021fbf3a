// Package importer reads a planning case from a workbook or a folder of CSV
// files, and writes a case back as a workbook.
//
// An ordinary file gives the same case as a clean one. An ambiguous one is
// refused, with all its problems located by sheet and cell.
package importer

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/plan"
)

// Input is a valid case and where it came from.
type Input struct {
	Case       *plan.Case
	Source     string // the name of the file or folder, without its path
	SourceHash string // SHA-256, in hexadecimal
	Warnings   []Problem
}

// Read reads a workbook or a folder of CSV files. Every error is a *RefusedError.
func Read(path string) (*Input, error) {
	source := filepath.Base(path)
	if absolute, err := filepath.Abs(path); err == nil {
		source = filepath.Base(absolute) // so that "." has a name
	}
	source = strings.ToValidUTF8(source, "\uFFFD")
	refuse := func(err error) error {
		return &RefusedError{Source: source, Problems: []Problem{{Message: err.Error()}}, Warnings: []Problem{}}
	}
	book, err := table.Open(path)
	if err != nil {
		return nil, refuse(err)
	}
	defer func() { _ = book.Close() }()
	if book.Format == table.CSVFile {
		return nil, refuse(errors.New("it is not a workbook, and one CSV file holds only one table; name an .xlsx file, or the folder that holds Plants.csv, Bands.csv, Candidates.csv and Scenarios.csv"))
	}

	r := newReader(book)
	r.read()
	warnings := r.warnings.sorted(book.Sheets())
	if problems := r.problems.sorted(book.Sheets()); len(problems) > 0 {
		return nil, &RefusedError{source, problems, warnings}
	}
	hash, err := book.Hash()
	if err != nil {
		return nil, refuse(err)
	}
	if r.c.Name == "" {
		r.c.Name = source
		if stem := strings.TrimSuffix(source, filepath.Ext(source)); book.Format == table.Workbook && stem != "" {
			r.c.Name = stem
		}
	}
	return &Input{r.c, source, hash, Group(warnings)}, nil
}

// reader builds a case from a book. It goes on past each problem with a
// harmless stand-in, so that one mistake is reported once and hides no other.
type reader struct {
	book               *table.Book
	c                  *plan.Case
	problems, warnings findings
	gaveUp             bool // the file is past a limit

	sheets map[plan.Sheet][]int // the book's sheets that go by each name
	grids  map[plan.Sheet]*grid // those whose table was found
	bands  map[string]int       // by folded name
	plants map[string]int       // likewise

	unknown        []int           // the book's other sheets
	scenarioLabels map[string]bool // see labelsOnScenarios

	fuelUnit, currency declared

	levelRows    [][]int     // the row of each level of each band
	heatRateRows map[int]int // the row on Heat rates of each plant
}

func newReader(book *table.Book) *reader {
	return &reader{
		book: book, c: &plan.Case{},
		sheets: map[plan.Sheet][]int{}, grids: map[plan.Sheet]*grid{},
		bands: map[string]int{}, plants: map[string]int{}, heatRateRows: map[int]int{},
	}
}

func (r *reader) read() {
	r.findSheets()
	if r.book.ManualCalc {
		r.warnings.addCostly(place{}, "the workbook is set to manual calculation, so its formulas may show old results; if in doubt, press F9 in Excel and save it")
	}
	r.readSettings()
	readRows(r, plan.SheetPlants, &r.c.Plants)
	r.checkUnnamedTotal()
	readRows(r, plan.SheetBands, &r.c.Bands)
	for j := len(r.c.Bands) - 1; j >= 0; j-- {
		r.bands[plan.FoldName(r.c.Bands[j].Name)] = j
	}
	readRows(r, plan.SheetCandidates, &r.c.Candidates)
	readRows(r, plan.SheetFuels, &r.c.Fuels)
	r.readScenarios()
	r.readHeatRates()
	if r.gaveUp {
		return
	}
	r.reviewUnknownSheets()
	r.fillDittos()
	r.unifySpellings()
	r.checkCurrencySetting()
	r.checkHeatingValues()
	r.checkBareFuelColumns()
	r.validate()
}

// readRows reads a sheet whose columns are the fields of one slice of the case.
func readRows[T any](r *reader, sheet plan.Sheet, rows *[]T) {
	g := r.openGrid(sheet)
	if g == nil || len(g.rows) == 0 {
		return
	}
	*rows = make([]T, len(g.rows))
	for _, column := range sheet.Columns() {
		f := g.field(column.Name)
		for i, row := range g.rows {
			switch {
			case f != nil:
				r.store(g, f, row, i)
			case column.Required && column.Numeric():
				column.SetNumber(r.c, i, standIn)
			}
		}
	}
	r.readSubstitutes(g)
}

func (r *reader) store(g *grid, f *field, row table.Row, index int) {
	if f.column.Numeric() {
		f.column.SetNumber(r.c, index, r.number(g, f, row))
	} else {
		f.column.SetText(r.c, index, r.text(g, f, row))
	}
}

// fillDittos gives a plant whose fuel is a ditto mark the fuel above it.
func (r *reader) fillDittos() {
	for i := 1; i < len(r.c.Plants); i++ {
		g, fuel := r.grids[plan.SheetPlants], &r.c.Plants[i].Fuel
		if isDitto(*fuel) && !g.rows[i].At(g.field("fuel").at).Has(table.Literal) {
			*fuel = r.c.Plants[i-1].Fuel
		}
	}
}

func isDitto(text string) bool {
	return slices.Contains([]string{`"`, "”", "〃", "同上", "ditto", "Ditto"}, text)
}

// everyBand is what people write for a candidate's band in place of a blank.
var everyBand = []string{"all", "any", "allbands", "everyband", "全て", "すべて"}

// unifySpellings gives each reference the spelling of the name it refers to.
// Fuels are named on Plants, where the commonest spelling wins.
func (r *reader) unifySpellings() {
	for k := range r.c.Candidates {
		if band := &r.c.Candidates[k].Band; *band != "" {
			if j, found := r.bands[plan.FoldName(*band)]; found {
				*band = r.c.Bands[j].Name
			} else if slices.Contains(everyBand, table.Fold(*band)) {
				*band = ""
			}
		}
	}
	uses, spelling := map[string]int{}, map[string]string{}
	for _, plant := range r.c.Plants {
		uses[plant.Fuel] += 2
	}
	for _, fuel := range r.c.Fuels {
		uses[fuel.Name]++ // breaks a tie
	}
	for _, plant := range r.c.Plants {
		folded := plan.FoldName(plant.Fuel)
		if best, found := spelling[folded]; !found || uses[plant.Fuel] > uses[best] {
			spelling[folded] = plant.Fuel
		}
	}
	for i := range r.c.Plants {
		r.c.Plants[i].Fuel = spelling[plan.FoldName(r.c.Plants[i].Fuel)]
	}
	for f := range r.c.Fuels {
		if name, found := spelling[plan.FoldName(r.c.Fuels[f].Name)]; found {
			r.c.Fuels[f].Name = name
		}
	}
}
