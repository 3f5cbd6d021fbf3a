package xlsx

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
)

// Dependent is something that reads a sheet which is to be replaced or removed.
type Dependent struct {
	Sheet       string // blank for a defined name
	Column, Row int    // of a cell with a formula; 0 for all else
	What        string // for all else, such as "a chart" or "the name Peak"
	Table       string // the Excel table that it reads, if any, which goes with its sheet
}

// Detach prepares for sheets to be replaced or removed, and returns all that
// reads them from elsewhere. A cell's formula would be worked out again from cells
// that then mean something else, so it gives way to the value that valueOf returns.
// Any other reference to a table of theirs becomes #REF!, as it does in Excel.
func (b *Book) Detach(sheets []string, valueOf func(sheet string, column, row int) table.Cell) []Dependent {
	d := &detacher{Book: b, sheets: map[int]bool{}, words: map[string]string{}, valueOf: valueOf}
	for _, sheet := range sheets {
		d.sheets[b.index(sheet)] = true
		for _, l := range b.links(b.sheetLink(sheet).target) {
			if l.kind == "table" {
				name := attr(b.root(l.target), "displayName")
				d.words[strings.ToLower(name)] = name
				d.tables = append(d.tables, strings.ToLower(name))
			}
		}
	}
	delete(d.sheets, -1)
	d.detachNames()
	for i, tab := range b.tabs() {
		name := attr(tab, "name")
		if l := b.sheetLink(name); !d.sheets[i] && b.part(l.target) != nil {
			d.detachCells(name, l.target)
			d.detachParts(name, l, map[string]bool{})
		}
	}
	return d.found
}

type detacher struct {
	*Book
	sheets  map[int]bool      // those that go, by their place among the tabs
	tables  []string          // those that go with them, in lower case
	words   map[string]string // those tables and the names that read what goes, each with the table that it leads to
	valueOf func(sheet string, column, row int) table.Cell
	found   []Dependent
}

// formulaWord matches, in turn: quoted text, the sheets before a !, and a word
// with the ( of a function or the [columns] of a table.
var formulaWord = regexp.MustCompile(`"(?:[^"]|"")*"` +
	`|(?:\[\d+\])?(?:'(?:[^']|'')+'|[\pL\pN_.]+(?::[\pL\pN_.]+)?)!` +
	`|[\pL_\\][\pL\pN_.\\]*(?:\(|\[(?:'.|[^\[\]']|\[(?:'.|[^\]'])*\])*\])?`)

func withoutColumns(word string) string {
	name, _, _ := strings.Cut(word, "[")
	return strings.ToLower(name)
}

// reads reports whether a formula reads what goes, and through which table if any.
func (d *detacher) reads(formula string) (tableName string, found bool) {
	for _, word := range formulaWord.FindAllString(formula, -1) {
		switch {
		case word[0] == '"':
			if text := strings.Trim(word, `"`); strings.Contains(strings.ToUpper(formula), "INDIRECT(") {
				_, inText := d.reads(text)
				found = found || inText || d.sheets[d.index(text)]
			}
		case strings.HasSuffix(word, "!"):
			found = found || d.spansSheet(word)
		default:
			if name, known := d.words[withoutColumns(word)]; known {
				return name, true
			}
		}
	}
	return "", found
}

// spansSheet reports whether a prefix such as 'Heat rates'! or Jan:Dec! takes in
// a sheet that goes.
func (d *detacher) spansSheet(prefix string) bool {
	names := strings.Split(strings.ReplaceAll(strings.Trim(prefix, "'!"), "''", "'"), ":")
	first, last := d.index(names[0]), d.index(names[len(names)-1])
	for i := range d.sheets {
		if i == last || first >= 0 && first <= i && i <= last {
			return true
		}
	}
	return false
}

// breakTables turns the references to tables that go into #REF!.
func (d *detacher) breakTables(formula *etree.Element) {
	formula.SetText(formulaWord.ReplaceAllStringFunc(formula.Text(), func(word string) string {
		if slices.Contains(d.tables, withoutColumns(word)) {
			return "#REF!"
		}
		return word
	}))
}

func (d *detacher) report(dependent Dependent) {
	if dependent.Row > 0 || !slices.Contains(d.found, dependent) {
		d.found = append(d.found, dependent)
	}
}

// detachNames goes round until no more are found, since names may read names.
func (d *detacher) detachNames() {
	for known := -1; known < len(d.words); {
		known = len(d.words)
		for _, e := range d.names() {
			name := attr(e, "name")
			tableName, found := d.reads(e.Text())
			goes := attr(e, "localSheetId") != "" && d.sheets[intAttr(e, "localSheetId")]
			if !found || goes {
				continue
			}
			d.words[strings.ToLower(name)] = tableName
			d.breakTables(e)
			d.report(Dependent{What: "the name " + name, Table: tableName})
		}
	}
}

var hasFormula = regexp.MustCompile(`<(?:\w+:)?f[\s>]`)

func (d *detacher) detachCells(sheet, sheetPart string) {
	if content := d.read(sheetPart); !bytes.Contains(content, []byte("f>")) {
		return
	}
	shared := map[string]string{} // a formula that was filled into many cells is stored in the first
	d.root(sheetPart)
	original, before := d.part(sheetPart).rows, len(d.found)
	d.editRows(sheetPart, func(_ int, content []byte) bool { return hasFormula.Match(content) }, func(row *etree.Element) {
		for _, f := range row.FindElements("c/f") {
			formula, cell := f.Text(), f.Parent()
			if attr(f, "t") == "shared" && formula == "" {
				formula = shared[attr(f, "si")]
			} else if attr(f, "t") == "shared" {
				shared[attr(f, "si")] = formula
			}
			if tableName, found := d.reads(formula); found {
				column, number := table.SplitAddress(attr(cell, "r"))
				setValue(cell, d.valueOf(sheet, column, number))
				d.report(Dependent{Sheet: sheet, Column: column, Row: number, Table: tableName})
			}
		}
	})
	if len(d.found) == before {
		d.part(sheetPart).rows = original
	} else {
		d.unlink(d.linkTo(d.main, "calcChain"))
	}
}

// readers names what holds formulas, other than cells, by the kind of its part.
var readers = map[string]string{
	"worksheet": "a list, a rule or a sparkline", "chart": "a chart", "chartEx": "a chart",
	"table": "a calculated column", "pivotCacheDefinition": "a pivot table",
}

// detachParts looks through a part of a sheet, and all that it links to.
func (d *detacher) detachParts(sheet string, l link, seen map[string]bool) {
	if seen[l.target] || d.part(l.target) == nil {
		return
	}
	seen[l.target] = true
	for _, next := range d.links(l.target) {
		d.detachParts(sheet, next, seen)
	}
	if readers[l.kind] == "" {
		return
	}
	for _, e := range d.root(l.target).FindElements(".//*") {
		var tableName string
		var found bool
		switch e.Tag {
		case "worksheetSource":
			tableName, found = d.reads(attr(e, "name"))
			found = found || d.sheets[d.index(attr(e, "sheet"))]
		case "calculatedColumnFormula", "totalsRowFormula":
			if _, reads := d.reads(e.Text()); reads { // its cells are reported, and now hold values
				if e.Tag == "totalsRowFormula" {
					e.Parent().RemoveAttr("totalsRowFunction")
				}
				remove(e)
			}
		case "f", "formula", "formula1", "formula2":
			if tableName, found = d.reads(e.Text()); found {
				d.breakTables(e)
			}
			// A list of the names in a column goes on listing the new ones.
			found = found && (tableName != "" || !strings.Contains(e.GetPath(), "dataValidation"))
		}
		if found {
			d.report(Dependent{Sheet: sheet, What: readers[l.kind], Table: tableName})
		}
	}
}
