package layout

import (
	"cmp"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/words"
)

const defaultPageSize = 20

// Table is the part of a document's table that an address asks for. Its filter,
// order and page are in the address, so they need no script and survive a reload.
type Table struct {
	ID, Caption, Empty string
	Note               string
	Headings           []Heading
	Rows               [][]Cell
	Pager

	Searchable bool
	Search     string
	Others     url.Values // the rest of the address, for the search form to keep
}

// Heading is a column with the link that sorts by it.
type Heading struct {
	Name, Unit string
	Numeric    bool
	Link       string // blank: the table cannot be sorted
	Order      string // ascending, descending or blank
}

// Cell is a cell as it is shown.
type Cell struct {
	Text, Link string
	Class      string // tells the style sheet how it may be laid out
	Color      present.Color
	Tone       document.Tone
	Strong     bool
	Tick       Tick
}

// Pager says which rows are shown, counting from 1, and links to the other pages.
type Pager struct {
	From, To, Total             int
	First, Previous, Next, Last string // blank where there is no such page
}

// Paged reports whether there is more than one page.
func (p Pager) Paged() bool { return p.Previous != "" || p.Next != "" }

// NewTable filters, sorts and pages a table as the address says.
func NewTable(t *document.Table, address *url.URL) *Table {
	t = t.Within(document.Browse)
	if len(t.Rows) > 0 {
		t.DropBlankColumns()
	}
	s := state{t.ID, address.Path, address.Query()}
	v := &Table{ID: t.ID, Caption: t.Title, Empty: t.Empty, Note: t.Note, Search: s.get("find"), Others: s.without("find", "page")}
	size := cmp.Or(t.PageSize, defaultPageSize)
	v.Searchable = v.Search != "" || len(t.Rows) > size

	rows := matching(t.Rows, v.Search)
	order, _ := strconv.Atoi(s.get("sort")) // Anything else leaves the rows as they are.
	if order != 0 && order >= -len(t.Columns) && order <= len(t.Columns) {
		sortRows(rows, max(order, -order)-1, order < 0)
	}
	for i, column := range t.Columns {
		v.Headings = append(v.Headings, s.heading(column, i+1, order, len(t.Rows) > 2 && !t.Ordered))
	}
	v.Pager = s.pager(len(rows), size)
	rows = rows[max(v.From-1, 0):v.To]
	if total, ok := t.Total(); ok && len(rows) == len(t.Rows) && len(rows) > 1 { // Under some rows only, it would mislead.
		rows = append(rows, total)
	}
	decimals := t.Decimals()
	for _, row := range rows {
		cells := make([]Cell, len(row.Cells))
		for i, cell := range row.Cells {
			cells[i] = newCell(t.Columns[i], cell, decimals[i])
			cells[i].Strong = row.Strong
		}
		v.Rows = append(v.Rows, cells)
	}
	return v
}

func newCell(column document.Column, from document.Cell, decimals int) Cell {
	const brief = 24 // letters: dates and most names
	cell := Cell{Text: column.Format(from, decimals), Link: addressOf(from.Link), Color: from.Color, Tone: from.Tone}
	cell.Tick, _ = from.Link.(Tick)
	switch {
	case cell.Tick != "":
		cell.Class = "tick"
	case column.IsNumeric():
		cell.Class = "number"
	case column.Kind == document.ProseKind:
		cell.Class = "prose"
	case utf8.RuneCountInString(cell.Text) <= brief:
		cell.Class = "brief"
	default:
		cell.Class = "long"
	}
	return cell
}

// cellText returns the text of a cell that is not just a number.
func cellText(c document.Cell) string {
	text, _ := c.Value.(string)
	return cmp.Or(c.Text, text)
}

// matching returns the rows in whose text every word of search occurs. A number must match whole.
func matching(rows []document.Row, search string) []document.Row {
	rows = slices.Clone(rows)
	for _, word := range strings.Fields(search) {
		word = words.Fold(word)
		holds := func(c document.Cell) bool {
			number, isNumber := c.Value.(float64)
			return strings.Contains(words.Fold(cellText(c)), word) || isNumber && strconv.FormatFloat(number, 'f', -1, 64) == word
		}
		rows = slices.DeleteFunc(rows, func(row document.Row) bool { return !slices.ContainsFunc(row.Cells, holds) })
	}
	return rows
}

// sortRows puts Unit 2 before Unit 10, and blanks last either way.
func sortRows(rows []document.Row, column int, descending bool) {
	names := collate.New(language.Und, collate.Numeric, collate.IgnoreCase)
	slices.SortStableFunc(rows, func(first, second document.Row) int {
		a, b := first.Cells[column], second.Cells[column]
		switch {
		case a.IsBlank() && b.IsBlank():
			return 0
		case a.IsBlank():
			return 1
		case b.IsBlank():
			return -1
		case descending:
			return compare(b, a, names)
		default:
			return compare(a, b, names)
		}
	})
}

func compare(a, b document.Cell, names *collate.Collator) int {
	switch x := a.Value.(type) {
	case float64:
		if y, ok := b.Value.(float64); ok {
			return cmp.Compare(x, y)
		}
	case time.Time:
		if y, ok := b.Value.(time.Time); ok {
			return x.Compare(y)
		}
	}
	return names.CompareString(cellText(a), cellText(b))
}

// state is one table's share of an address.
type state struct {
	id, path string
	query    url.Values
}

func (s state) get(name string) string { return strings.TrimSpace(s.query.Get(s.id + "." + name)) }

func (s state) without(names ...string) url.Values {
	query := maps.Clone(s.query)
	for _, name := range names {
		query.Del(s.id + "." + name)
	}
	return query
}

func (s state) link(name string, value int) string {
	query := s.without("page")
	query.Set(s.id+"."+name, strconv.Itoa(value))
	return s.path + "?" + query.Encode() + "#" + s.id
}

// heading sorts numbers from the largest at the first click, and names from A.
func (s state) heading(column document.Column, number, order int, sortable bool) Heading {
	h, next := Heading{Name: column.Name, Unit: column.Unit, Numeric: column.IsNumeric()}, number
	switch {
	case order == number:
		h.Order, next = "ascending", -number
	case order == -number:
		h.Order = "descending"
	case h.Numeric:
		next = -number
	}
	if sortable && column.Name != "" {
		h.Link = s.link("sort", next)
	}
	return h
}

func (s state) pager(total, size int) Pager {
	last := max(1, (total+size-1)/size)
	page, _ := strconv.Atoi(s.get("page")) // anything else is the first page
	page = min(max(page, 1), last)
	p := Pager{From: min((page-1)*size+1, total), To: min(page*size, total), Total: total}
	if page > 1 {
		p.First, p.Previous = s.link("page", 1), s.link("page", page-1)
	}
	if page < last {
		p.Next, p.Last = s.link("page", page+1), s.link("page", last)
	}
	return p
}
