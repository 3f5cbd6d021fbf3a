package importer

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
)

// This file deals with the columns whose titles are not known.

const (
	orSkipIt   = `to leave it out, add "(skip)" to its title`
	looksMeant = "there is no %s %s, and %s looks meant for it; rename it to %[2]s, or, " + orSkipIt
)

// reviewUnknownColumns skips unknown columns with a warning, unless skipping one
// would quietly change the plan.
func (r *reader) reviewUnknownColumns(g *grid, unknown []header.Title) {
	const mostReviewed = 1000
	g.skipped = list.First(unknown, mostReviewed)
	var harmless []header.Title
	for _, t := range g.skipped {
		meant := g.words.NearMiss(t.Text, g.isMostlyFigures(t), g.lacks)
		switch {
		case g.claim != nil && g.claim(g, t):
		case !header.IsSlipFor(t.Text, meant) && (r.reviewDates(g, t) || r.reviewSuspect(g, t)):
		case meant != nil:
			r.problems.add(g.placeOf(t), looksMeant, "column", meant.Name, typed.Quote(t.Text))
			g.holdPlace(meant, t)
		default:
			harmless = append(harmless, t)
		}
	}
	r.warnOfSkipped(g, harmless)
}

func (g *grid) lacks(column *schema.Column) bool { return g.field(column.Name) == nil }

// warnOfSkipped lists the columns that were skipped, in one warning if they are many.
func (r *reader) warnOfSkipped(g *grid, skipped []header.Title) {
	const mostSeparate, mostNamed = 3, 80
	if len(skipped) > mostSeparate {
		names := list.Map(list.First(skipped, mostNamed), func(t header.Title) string { return typed.Quote(t.Text) })
		r.warnings.add(g.placeOf(skipped[0]), "%d columns were skipped, which are not among those of %s: %s", len(skipped), g.kind.Name, strings.Join(names, ", "))
		return
	}
	for _, t := range skipped {
		r.warnings.add(g.placeOf(t), "column %s was skipped: it is not one of the columns of %s", typed.Quote(t.Text), g.kind.Name)
	}
}

// isMostlyFigures reports whether a column starts with numbers rather than words.
func (g *grid) isMostlyFigures(t header.Title) bool {
	const sampleRows = 2000
	figures, others := 0, 0
	for _, row := range list.First(g.body(), sampleRows) {
		if cell := row.At(int(t.Column)); typed.IsFigure(cell) || typed.IsBarred(cell.Text) {
			figures++
		} else if isFilled(cell) {
			others++
		}
	}
	return figures > 0 && figures >= others
}

// reviewSuspect refuses an unknown column that looks as if it bears on the cost,
// while the column in which it belongs is absent or empty. It reports whether it
// has said anything.
func (r *reader) reviewSuspect(g *grid, t header.Title) bool {
	owner := g
	if g.is(fuelsSheet) && r.grids[plantsSheet] != nil {
		owner = r.grids[plantsSheet]
	}
	s := owner.words.Suspect(t.Text)
	if s == nil || !g.holds(int(t.Column), isNonZero) {
		return false
	}
	at, title, isGiven := g.placeOf(t), typed.Quote(t.Text), owner.giver(s.Column.Name, schema.Nowhere) != nil
	switch {
	case !isGiven && owner != g:
		r.problems.add(at, "%s looks like %s, which is not read from %s; enter it as each plant's %s, or, %s", title, s.What, g.kind.Name, s.Column.Name, orSkipIt)
	case !isGiven:
		r.problems.add(at, "%s looks like %s, and %s is missing; %s; %s", title, s.What, s.Column.Name, s.Advice, orSkipIt)
		g.holdPlace(s.Column, t)
	case owner != g:
		r.warnings.addCostly(at, `column %s was skipped, and each plant's own %s counts; if they agree, add "(skip)" to its title`, title, s.Column.Name)
	case s.IsSum:
		r.warnings.addCostly(at, `column %s was skipped, but looks like %s; %s; if that is done, add "(skip)" to its title`, title, s.What, s.Advice)
	default:
		return false
	}
	return true
}

func isNonZero(cell table.Cell) bool {
	return typed.IsFigure(cell) && strings.ContainsAny(cell.String(), "123456789")
}

var (
	closingTitle = regexp.MustCompile(`retire|clos(?:ure|ing|e[ds]?\b)|decommission|shut ?down|\b(?:end|last|final) (?:year|date)|date out|廃止`)
	openingTitle = regexp.MustCompile(`commission|on.?line|in.service|\bcod\b|(?:start|build|operating|first) (?:year|date)|date in|運転開始`)
	closedStatus = regexp.MustCompile(`(?i)^(?:retired|decommissioned|closed|shut ?down|mothballed|cancell?ed|withdrawn|廃止)$`)
	yearInText   = regexp.MustCompile(`(?:\b|FY)((?:19|20|21)\d\d)\b`)
)

// reviewDates refuses an unknown column that says when plants run, unless the
// case says so too. It reports whether it has.
func (r *reader) reviewDates(g *grid, t header.Title) bool {
	if !g.is(plantsSheet) {
		return false
	}
	at, title, words := g.placeOf(t), typed.Quote(t.Text), header.Words(t.Text)
	hasYearAfter := func(year int) bool {
		return g.holds(at.column, func(cell table.Cell) bool { return r.yearIn(cell) > year })
	}
	isClosing := closingTitle.MatchString(words) && hasYearAfter(0)
	hasClosed := g.holds(at.column, func(cell table.Cell) bool { return closedStatus.MatchString(table.Trim(cell.Text)) })
	firstYear := r.model.Sheet(caseSheet).Column("first_year")
	switch lacksLastYear := g.giver("last_year", schema.Nowhere) == nil; {
	case lacksLastYear && (hasClosed || isClosing && firstYear == nil):
		r.problems.add(at, `%s looks as if it says which plants close, but every plant listed is run; delete the rows of those that are closed in the year that you study, and add "(skip)" to the title`, title)
	case lacksLastYear && isClosing:
		r.problems.add(at, "%s looks like a closing date, and last_year is missing; if the plant still runs in that year, rename it to last_year, and if not, enter the year before as last_year; %s", title, orSkipIt)
	case firstYear != nil && !isClosing && openingTitle.MatchString(words) && g.giver("first_year", schema.Nowhere) == nil && hasYearAfter(int(firstYear.Number(r.c, 0).Value)):
		r.problems.add(at, "%s looks like the date from which plants run, and first_year is missing; enter each one's first year in service as first_year; %s", title, orSkipIt)
	default:
		return false
	}
	return true
}

// yearIn returns the year of a date, or the first in a text, or zero.
func (r *reader) yearIn(cell table.Cell) (year int) {
	if cell.Kind == table.Date {
		return r.book.Time(cell.Number).Year()
	}
	if found := yearInText.FindStringSubmatch(cell.String()); found != nil {
		year, _ = strconv.Atoi(found[1]) // it is four digits
	}
	return year
}

// sideTitles are those that may stand over figures beside the columns of bands or years.
var sideTitles = strings.Fields(`total sum check year no nr id row rank average mean peak peakload peakdemand
	heatrate fuel default note notes comment comments source growth cagr change temperature 合計 計 年度 番号 備考`)

// isSideTitle reports whether an unknown title is plainly not that of a band or a year.
func isSideTitle(title string) bool {
	return slices.ContainsFunc(table.Splits(title), func(s table.Split) bool {
		name := table.Fold(s.Name)
		return name == "" || totals.IsWord(name) || slices.Contains(sideTitles, name) && (s.Rest == "" || s.Rest == "%" || s.Bracketed)
	})
}

// isSetOff reports whether an empty column lies between the table and a title to its right.
func (g *grid) isSetOff(t header.Title) bool {
	if len(g.fields) < 2 {
		return false
	}
	next := slices.MaxFunc(g.fields, func(a, b *field) int { return a.at - b.at }).at + 1
	for _, other := range g.skipped {
		if int(other.Column) == next {
			next++
		}
	}
	return int(t.Column) >= next
}

// checkStrayCells looks at what stands beside the table under no header. In a
// CSV file, more fields than the header has means the row is out of step.
func (r *reader) checkStrayCells(g *grid) {
	for _, title := range g.head.Titles {
		g.reviewed[title.Column] = true
	}
	width := max(g.Rows[g.head.First].Fields, g.Rows[g.head.Last].Fields)
	for _, row := range g.rows {
		if last := row.Cells[len(row.Cells)-1]; g.Delimiter != 0 && last.Column > width {
			r.problems.add(g.place(row, int(last.Column)), "the row has %d fields and the header has %d; put quotation marks around any value that holds %q", row.Fields, width, g.Delimiter)
			continue
		}
		for _, cell := range row.Cells {
			if !g.reviewed[cell.Column] {
				g.reviewed[cell.Column] = true
				r.reviewHeadless(g, row, int(cell.Column))
			}
		}
	}
}

// reviewHeadless refuses figures within or against the table that have no header,
// if they fill their column while one of the sheet's is absent, or if they stand
// among years: the column has probably lost its title. Row numbers to the left are
// passed over.
func (r *reader) reviewHeadless(g *grid, row table.Row, column int) {
	touches := g.find(func(f *field) bool { return f.at == column-1 }) != nil
	full := len(g.rows) > 1 && !slices.ContainsFunc(g.rows, func(row table.Row) bool { return !typed.IsFigure(row.At(column)) })
	absent := slices.ContainsFunc(g.kind.Columns, func(c *schema.Column) bool { return c.Numeric() && g.lacks(c) })
	if touches && (full && absent || g.is(outlookSheet) && typed.IsFigure(row.At(column))) {
		r.problems.add(g.place(g.Rows[g.head.Last], column), `column %s holds figures but has no header; give it one, or the title "(skip)"`, table.ColumnName(column))
		return
	}
	r.warnings.add(g.place(row, column), "column %s was skipped: it has no header", table.ColumnName(column))
}
