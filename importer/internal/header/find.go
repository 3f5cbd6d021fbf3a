package header

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/internal/units"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

// Header is a row of titles, or two rows that make one.
type Header struct {
	First, Last int // indexes into the sheet's rows
	Titles      []Title
	Score       int  // the number of different known columns
	Complete    bool // it cannot be a line of text above the table
	HasRequired bool // it has all the columns that its sheet requires
}

// Title is the text at the head of one column.
type Title struct {
	table.Cell
	Row int

	// Over is the text above, in a header of two rows, when it is not part of
	// the title itself. It may hold the unit of a group of columns.
	Over string
}

// The search for a header gives up after this many rows or cells.
const (
	SearchRows  = 100
	SearchCells = 40_000
)

// Find returns the first row that names the table's columns, or failing
// that the row that names most.
func Find(sheet *table.Sheet, words *Vocabulary) Header {
	var best Header
	cells := 0
	for i := 0; i < min(len(sheet.Rows), SearchRows) && cells < SearchCells && !best.Complete; i++ {
		cells += len(sheet.Rows[i].Cells)
		head := scored(Header{First: i, Last: i, Titles: titlesOf(sheet.Rows[i])}, words)
		if i+1 < len(sheet.Rows) {
			head = withRowBelow(head, sheet.Rows[i], sheet.Rows[i+1], words)
		}
		if head.Score > best.Score || head.Complete {
			best = head
		}
	}
	return best
}

func titlesOf(row table.Row) []Title {
	return list.Map(row.Cells, func(cell table.Cell) Title {
		cell.Text = cell.String()
		return Title{Cell: cell, Row: row.Number}
	})
}

func scored(head Header, words *Vocabulary) Header {
	type identity struct {
		column *schema.Column
		across int
	}
	found := map[identity]bool{}
	named := false
	for _, t := range head.Titles {
		if f := words.Match(t.Text); f != nil && (f.Doubt == "" || len(head.Titles) > 1) {
			found[identity{f.Column, f.Across}] = true
			named = named || f.Across == schema.Nowhere && f.Column.Required || words.Across != nil && f.Column.Name == "scenario"
		}
	}
	head.Score = len(found)
	head.HasRequired = !slices.ContainsFunc(words.columns, func(c *schema.Column) bool { return c.Required && !found[identity{c, schema.Nowhere}] })
	announces := func(t Title) bool {
		return strings.HasSuffix(t.Text, ":") && len(head.Titles) > head.Score
	}
	head.Complete = named && head.Score >= 2 && !slices.ContainsFunc(head.Titles, func(t Title) bool {
		// "Year 2027" and "Band: all" are lines about the table.
		return head.Score < 3 && (typed.IsFigure(t.Cell) && words.Match(t.Text) == nil || announces(t))
	})
	return head
}

// withRowBelow joins the next row to a header if it carries on with units or
// the rest of the titles, rather than being the first row of data.
func withRowBelow(head Header, upper, lower table.Row, words *Vocabulary) Header {
	if lower.Number != upper.Number+1 || len(upper.Cells) < 2 && (len(lower.Cells) > 1 || units.Over(lower.Cells[0].Text) == nil) {
		return head
	}
	for _, cell := range lower.Cells {
		above := words.Match(upper.At(int(cell.Column)).String())
		if above != nil && !continuesTitle(above, cell, words) {
			return head
		}
	}
	joined := scored(Header{First: head.First, Last: head.First + 1, Titles: joinTitles(upper, lower, words)}, words)
	alone := scored(Header{Titles: titlesOf(lower)}, words)
	spansColumns := slices.ContainsFunc(joined.Titles, func(t Title) bool { return t.Over != "" && units.Over(t.Over) != nil })
	standsAlone := alone.Complete && !head.Complete && joined.Score <= alone.Score && !spansColumns
	if joined.Score < head.Score || joined.Score == 0 || standsAlone {
		return head
	}
	if head.Complete && joined.Score == head.Score && !slices.ContainsFunc(lower.Cells, func(c table.Cell) bool {
		return words.Match(upper.At(int(c.Column)).String()) != nil
	}) {
		return head // only a side note
	}
	return joined
}

// continuesTitle reports whether a cell under a known title can be header too.
func continuesTitle(above *Match, cell table.Cell, words *Vocabulary) bool {
	text := cell.String()
	switch {
	case cell.Has(table.Merged):
		return cell.Text == above.Title
	case cell.Has(table.Literal) && !above.Column.Numeric(), cell.Kind == table.Error:
		return false
	case above.Column.Numeric():
		return !typed.IsFigure(cell) && !typed.IsBarred(text) || typed.IsThousands(text)
	default:
		return ContinuesName(text) || translates(above, text, words) || words.names[table.Fold(above.Title+text)] != nil
	}
}

// translates reports whether text is the title above it in the other language.
func translates(above *Match, text string, words *Vocabulary) bool {
	isASCII := func(s string) bool { return len(s) == utf8.RuneCountInString(s) }
	return words.names[table.Fold(text)] == above.Column && isASCII(text) != isASCII(above.Title)
}

// ContinuesName reports whether text is what a row of units has under a column
// of names: a dash, or a word such as "unit".
func ContinuesName(text string) bool {
	const longest = len("(units)") + 2
	return len(text) <= longest && slices.Contains([]string{"", "unit", "units", "単位", "text", "name"}, table.Fold(text))
}

func joinTitles(upper, lower table.Row, words *Vocabulary) []Title {
	titles := titlesOf(upper)
	for _, below := range titlesOf(lower) {
		i, found := slices.BinarySearchFunc(titles, below.Column, func(t Title, column int32) int { return int(t.Column - column) })
		if found {
			titles[i] = joinTitle(titles[i], below, words)
		} else {
			titles = slices.Insert(titles, i, below)
		}
	}
	return titles
}

// joinTitle makes one title of the two cells of a column. The lower may go on with the
// name or give its unit, or be the title itself under that of a group.
func joinTitle(above, below Title, words *Vocabulary) Title {
	if above.Text == below.Text {
		return above
	}
	sure := func(text string) *Match {
		if f := words.Match(text); f != nil && f.Doubt == "" {
			return f
		}
		return nil
	}
	_, unitErr := table.ParseUnit(below.Text)
	own, group := sure(below.Text), sure(above.Text)
	isOwnAcross := own != nil && own.Across != schema.Nowhere
	isOverGroup := group != nil && group.Across == schema.Nowhere && group.Column == words.Group
	switch {
	case own != nil && group != nil && !isOwnAcross && own.Column == group.Column && group.HasUnit && !own.HasUnit:
		return above
	case !isOwnAcross && sure(above.Text+" "+below.Text) != nil:
		above.Text += " " + below.Text
	case isOwnAcross, own != nil && group == nil, unitErr != nil && (own != nil || isOverGroup):
		below.Over = above.Text
		return below
	default:
		above.Text += " (" + below.Text + ")"
	}
	above.Marks &^= table.Merged
	return above
}

// WithoutMergedCopies leaves one title for each that is merged across columns.
func (h Header) WithoutMergedCopies() []Title {
	return slices.CompactFunc(slices.Clone(h.Titles), func(a, b Title) bool { return a.Text == b.Text && (a.Has(table.Merged) || b.Has(table.Merged)) })
}
