package importer

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// The sheets that this package adds for people to read, and passes over itself.
const (
	guideSheet    = "capplan guide"
	problemsSheet = "capplan problems"
)

// isOwnSheet recognises those, and the sheets that say how bands were fitted.
func isOwnSheet(name string) bool {
	return slices.Contains([]string{guideSheet, problemsSheet, "capplan fit", "capplan curves"}, name)
}

// findSheets sorts the book's sheets into known, misspelt and unknown.
func (r *reader) findSheets() {
	var unknown []int
	names := r.book.Sheets()
	for i, name := range names {
		if sheet := sheetNamed(r.model, name, r.book); sheet != nil {
			r.sheets[sheet.Name] = append(r.sheets[sheet.Name], i)
		} else if !isOwnSheet(name) && !header.IsSkipped(name) {
			unknown = append(unknown, i)
		}
	}
	for _, i := range unknown {
		if sheet := r.misnamedSheet(names[i]); sheet != nil {
			r.problems.add(place{sheet: names[i]}, looksMeant, "sheet", sheet.Name, typed.Quote(names[i]))
			r.sheets[sheet.Name] = []int{i}
		} else {
			r.unknown = append(r.unknown, i)
		}
	}
	for _, file := range r.book.OtherFiles {
		stem, _, _ := strings.Cut(file, ".")
		if sheet := sheetNamed(r.model, stem, r.book); sheet != nil && len(r.sheets[sheet.Name]) == 0 && !sheet.Required {
			r.problems.add(place{}, "%s is not a .csv file, so it was not read; save it as %s.csv, or move it out of the folder", typed.Quote(file), sheet.Name)
		}
	}
	for _, sheet := range r.model.Sheets {
		what := "sheet " + sheet.Name
		if r.book.Format == table.CSVFolder {
			what = "file " + sheet.Name + ".csv"
		}
		if sheet.Required && len(r.sheets[sheet.Name]) == 0 {
			r.problems.add(place{}, "there is no %s; add it, with %s", what, requiredNames(sheet))
		}
	}
}

// sheetNamed returns the sheet of a model that a sheet of the book goes by, or nil.
func sheetNamed(model *schema.Model, name string, book *table.Book) *schema.Sheet {
	return model.Sheet(table.Fold(tabName(name, book)))
}

// tabName returns the name that a sheet of the book would have in a workbook.
// Online spreadsheets save the sheet Plants as "Book - Plants.csv".
func tabName(name string, book *table.Book) string {
	if i := strings.LastIndex(name, " - "); i >= 0 && book.Format == table.CSVFolder {
		return name[i+len(" - "):]
	}
	return name
}

// misnamedSheet returns a sheet that the book lacks and that a name is a slip for
// or a copy of, as Fules, "Fuels 2027" and "Fuels (2)" are of Fuels. It may be nil.
func (r *reader) misnamedSheet(name string) *schema.Sheet {
	bare := strings.TrimFunc(table.Fold(name), unicode.IsDigit)
	for _, tag := range []string{"v", "new", "final", "copy", "data", "table", "list"} {
		bare = strings.TrimSuffix(bare, tag)
	}
	isMeant := func(known string) bool { return bare == known || words.IsSlip(table.Fold(name), known) }
	for _, sheet := range r.model.Sheets {
		if len(r.sheets[sheet.Name]) == 0 && slices.ContainsFunc(header.Spellings(sheet.Name, sheet.Aliases), isMeant) {
			return sheet
		}
	}
	return nil
}

// reviewUnknownSheets skips each with a warning, unless it holds a table that the
// case would need. It comes last, so that what it loads cannot take a needed sheet
// past a limit.
func (r *reader) reviewUnknownSheets() {
	for _, i := range r.unknown {
		name := r.book.Sheets()[i]
		sheet, err := r.peek(i)
		oneYear, at := sheetNamed(plan.Model, name, r.book), place{sheet: name}
		switch meant := r.meantFor(sheet); {
		case err == nil && oneYear != nil && len(sheet.Rows) > 1:
			r.problems.add(at, onlyOneYear, "a "+oneYear.Name+" sheet", replacements[oneYear.Name])
		case meant != nil:
			r.problems.add(at, looksMeant, "sheet", meant.Name, typed.Quote(name))
		case sheetNamed(expansion.Model, name, r.book) != nil:
			r.warnings.add(at, "skipped: only an expansion case has this sheet, and its Case sheet gives last_year")
		default:
			r.warnings.add(at, "skipped: it is not one of the input sheets")
		}
	}
}

// meantFor returns an optional sheet that is absent, and that an unknown one is
// like in its table and its name, or nil. The tables of an expansion case's own
// sheets are so particular that the name does not matter.
func (r *reader) meantFor(unknown *table.Sheet) *schema.Sheet {
	for _, sheet := range r.model.Sheets {
		if sheet.Required || len(r.sheets[sheet.Name]) > 0 {
			continue
		}
		isNamedLike := slices.ContainsFunc(header.Spellings(sheet.Name, sheet.Aliases), func(known string) bool { return strings.Contains(table.Fold(unknown.Name), known) })
		words := header.NewVocabulary(sheet.Columns)
		if sheet.Settings {
			if isNamedLike && slices.ContainsFunc(unknown.Rows, findSettings(unknown, words).isFigureSetting(words)) {
				return sheet
			}
		} else if head := header.Find(unknown, words); head.Complete && (isNamedLike || r.model == expansion.Model && head.HasRequired) {
			return sheet
		}
	}
	return nil
}

func requiredNames(sheet *schema.Sheet) string {
	required := list.Where(sheet.Columns, func(c *schema.Column) bool { return c.Required })
	names := list.Map(required, func(c *schema.Column) string { return c.Name })
	if sheet.Settings {
		return "the columns setting and value, and the settings " + strings.Join(names, ", ")
	}
	return "the columns " + strings.Join(names, ", ")
}

// peek returns the first rows of a sheet, without holding the rest.
func (r *reader) peek(i int) (*table.Sheet, error) {
	const firstRows = 5 * header.SearchRows
	sheet := &table.Sheet{Name: r.book.Sheets()[i]}
	for row, err := range r.book.Stream(i) {
		if err != nil || len(sheet.Rows) == firstRows {
			return sheet, err
		}
		row.Cells = slices.Clone(row.Cells)
		sheet.Rows, sheet.Delimiter = append(sheet.Rows, row), r.book.Delimiter(i)
	}
	return sheet, nil
}

func (r *reader) refuseSheet(name string, err error) {
	r.problems.add(place{sheet: name}, "%v", err)
	r.gaveUp = errors.Is(err, table.ErrTooLarge)
	if errors.As(err, new(*table.EncodingError)) {
		r.unclearEncoding = fmt.Errorf("%s: %w", name, err)
	}
}

// loadSheet returns the one sheet of the book that goes by a name and holds a
// table, or nil. If only one goes by it, it is returned whatever it holds,
// unless it is optional and empty.
func (r *reader) loadSheet(lay layout, holdsTable func(*table.Sheet) bool) *table.Sheet {
	var chosen *table.Sheet
	sheet, candidates, load := lay.kind.Name, r.sheets[lay.kind.Name], r.book.Load
	if lay.isStream {
		load = r.peek
	}
	for n, i := range candidates {
		if r.gaveUp {
			return nil
		}
		at := place{sheet: r.book.Sheets()[i]}
		loaded, err := load(i)
		switch {
		case err != nil:
			r.refuseSheet(at.sheet, err)
		case (chosen != nil || n < len(candidates)-1) && !holdsTable(loaded):
			r.warnings.add(at, "skipped: it holds no %s table", sheet)
		case chosen != nil:
			r.problems.add(at, "this and %s are both the %s sheet; delete or rename one of them", typed.Quote(chosen.Name), sheet)
		default:
			chosen = loaded
		}
	}
	if chosen != nil && chosen.Hidden {
		r.warnings.add(place{sheet: chosen.Name}, "the sheet is hidden, but was read")
	}
	if chosen != nil && len(chosen.Rows) == 0 && !lay.kind.Required {
		r.warnOfEmptyFile(chosen.Name, lay.kind)
		return nil
	}
	return chosen
}

// warnOfEmptyFile doubts an empty CSV file, which is what a failed export leaves.
func (r *reader) warnOfEmptyFile(name string, kind *schema.Sheet) {
	content := kind.Name
	if kind.Settings {
		content = "settings"
	}
	if r.book.Format == table.CSVFolder {
		r.warnings.addCostly(place{sheet: name}, "the file is empty; save it again, or delete it if the case has no %s", content)
	}
}
