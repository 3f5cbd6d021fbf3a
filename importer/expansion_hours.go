package importer

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/internal/header"
	"github.com/capplan/capplan/importer/internal/totals"
	"github.com/capplan/capplan/importer/internal/typed"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// readHours reads the one sheet that can be too long to hold in memory as cells.
func (r *expansionReader) readHours() {
	lay := r.list(hoursSheet, totals.Hours, expansion.MaxHours)
	lay.isStream, lay.claim = true, r.claimSeries
	var profiles []string // that plants and candidates name
	for _, name := range []string{plantsSheet, candidatesSheet} {
		profiles = append(profiles, r.model.Sheet(name).Column("profile").Texts(r.c)...)
	}
	index := indexOf(profiles)
	lay.words.Across = func(name string) (int, *schema.Column) {
		if p, found := index[words.Fold(name)]; found && profiles[p] != "" {
			return p, lay.kind.Across.Column(strings.Clone(table.Trim(name)))
		}
		return 0, nil
	}
	g := r.openGrid(lay)
	if g == nil {
		return
	}
	slices.SortStableFunc(g.fields, func(a, b *field) int { return a.at - b.at })
	r.streamRows(g)
	r.checkWeathers(g)
	r.checkDurations(g)
	r.checkProfiles(g)
}

// streamRows reads a sheet a batch of rows at a time.
func (r *expansionReader) streamRows(g *grid) {
	const batchRows, aheadRows = 2000, 100 // the notes under a table are among its last rows
	var batch []table.Row
	for row, err := range r.book.Stream(slices.Index(r.book.Sheets(), g.Name)) {
		if err != nil {
			r.refuseSheet(g.Name, err)
			r.gaveUp = true
			return
		}
		if row.Number <= g.Rows[g.head.Last].Number {
			continue
		}
		row.Cells = slices.Clone(row.Cells)
		batch = append(batch, row)
		if len(batch) == batchRows {
			if !r.takeRows(g, batch, aheadRows) {
				return
			}
			r.storeRows(g)
			batch = slices.Delete(batch, 0, batchRows-aheadRows)
		}
	}
	if r.takeRows(g, batch, 0) {
		r.storeRows(g)
	}
}

// timeTitle matches the titles of columns that only say when a row is.
var timeTitle = regexp.MustCompile(`^(?:#|no|row|index|t|hour|hr|he|hour ?(?:ending|beginning|of .*|no|number|index)|day|day of .*|week|weekday|month|season|period|slice|block|(?:date|time|utc|local|snapshot|日時|日付|時刻).*)\.?$`)

// unnamedProfile is added to the number of a column to give the Across of a profile that no plant names.
const unnamedProfile = 1 << 20

// claimSeries passes over the dates and times of the hours, and keeps a column of
// shares as a profile even though no plant names it yet.
func (r *expansionReader) claimSeries(g *grid, t header.Title) bool {
	title := header.Words(table.Trim(t.Text))
	isNoShare := func(cell table.Cell) bool {
		v, ok := g.roughly(cell)
		return isFilled(cell) && (!ok || v < 0 || v > 1)
	}
	switch {
	case timeTitle.MatchString(title):
	case title == "year" && g.field("weather") == nil: // see checkWeathers
		g.fields = append(g.fields, g.newField(header.Match{Column: g.kind.Column("weather"), Across: schema.Nowhere}, t))
	case g.words.Suspect(t.Text) != nil, g.field("load") == nil, !g.isMostlyFigures(t), g.holds(int(t.Column), isNoShare), g.isSetOff(t):
		return false
	case slices.ContainsFunc(g.body(), func(row table.Row) bool {
		return typed.IsFigure(row.At(g.field("load").at)) && !isFilled(row.At(int(t.Column)))
	}):
		return false
	default:
		column := g.kind.Across.Column(strings.Clone(table.Trim(t.Text)))
		g.fields = append(g.fields, g.newField(header.Match{Column: column, Across: unnamedProfile + int(t.Column)}, t))
	}
	return true
}

// checkWeathers gives each weather its first spelling. It refuses a column of
// several years in their place, which could as well be years of the plan.
func (r *expansionReader) checkWeathers(g *grid) {
	weathers, spellings, last := r.c.Hours.Weather, map[string]string{}, ""
	for row, name := range weathers {
		if row > 0 && name == last {
			weathers[row] = weathers[row-1]
			continue
		}
		last = name
		spellings[words.Fold(name)] = cmp.Or(spellings[words.Fold(name)], name)
		weathers[row] = spellings[words.Fold(name)]
	}
	if f := g.field("weather"); f != nil && table.Fold(f.Title) == "year" {
		r.c.Hours.Weather = nil
		if len(spellings) > 1 {
			r.refuseTitle(f, `if each year is one possible weather, rename it to weather; if they are years of the plan, keep the rows of one and give the growth as peak_mw on Outlook; if the rows make one year together, add "(skip)" to the title`)
		}
	}
}

// checkDurations refuses a column "hours" that numbers the rows, or adds up their lengths.
func (r *expansionReader) checkDurations(g *grid) {
	const hoursInDay, slack = 24, 72
	hours, steps := r.c.Hours.Duration, 0
	for i := 1; i < len(hours); i++ {
		if hours[i] == hours[i-1]+1 {
			steps++
		}
	}
	switch f := g.field("hours"); {
	case len(hours) >= hoursInDay && steps > len(hours)/2:
		r.refuseTitle(f, `it numbers the rows, but hours is how long each row lasts; add "(skip)" to its title`)
	case len(hours) > 2 && slices.IsSorted(hours) && hours[0] < hours[1] && math.Abs(hours[len(hours)-1]-table.HoursInYear) <= slack:
		r.refuseTitle(f, "it rises to a whole year, but hours is how long each row lasts by itself; take the figure above from each")
	default:
		return
	}
	r.c.Hours.Duration = nil
}

// checkProfiles reports a profile that is not in shares once, and not for each of
// its hours. One that no plant names is skipped instead.
func (r *expansionReader) checkProfiles(g *grid) {
	h := &r.c.Hours
	for _, f := range g.fields {
		p := slices.IndexFunc(h.Profiles, func(p expansion.Profile) bool { return f.isAcross() && p.Name == f.Column.Name })
		if p < 0 {
			continue
		}
		values := h.Profiles[p].Values
		row, highest := slices.IndexFunc(values, func(v float64) bool { return v > 1 }), slices.Max(values)
		switch {
		case row < 0:
		case f.Across >= unnamedProfile:
			r.warnOfSkipped(g, []header.Title{{Cell: table.Cell{Text: f.Title, Column: int32(f.at)}, Row: f.header.row}})
			h.Profiles = slices.Delete(h.Profiles, p, p+1)
		default:
			r.problems.add(place{g.Name, g.numbers[row], f.at}, "%s is %s here and reaches %s, but a profile is a share of capacity, from 0 to 1; if it is in MW, divide it by the capacity, and if it is in percent, add (%%) to its title",
				f.Column.Name, words.Typed(values[row]), words.Typed(highest))
			clear(values)
		}
	}
}
