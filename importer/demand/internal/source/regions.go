package source

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/solver/list"
)

// datesInName matches what tells one period's file from another's: 2023, 202301 or 2023-01.
var datesInName = regexp.MustCompile(`(?:19|20)\d\d(?:[-_. ]?\d\d){0,2}`)

// extent is the time that a table covers, and the sum of its figures.
type extent struct {
	from, to int64
	sum      float64
}

func extentOf(readings []series.Reading) extent {
	e := extent{from: math.MaxInt64, to: math.MinInt64}
	for _, r := range readings {
		e.from, e.to = min(e.from, r.At), max(e.to, r.At)
		if !math.IsNaN(r.MW) {
			e.sum += r.MW
		}
	}
	return e
}

// rivals reports whether two tables give different figures for much the same time.
func (e extent) rivals(other extent) bool {
	shared := min(e.to, other.to) - max(e.from, other.from)
	return e != other && 2*shared > min(e.to-e.from, other.to-other.from)
}

// nameRegions names each table's region, if tables of the same period show that
// regions have a table each. It takes the first kind of name that tells all such
// tables apart: a label on every row, the sheet's name, or the file's.
func nameRegions(tables []*scanned) {
	extents := list.Map(tables, func(t *scanned) extent { return extentOf(t.readings) })
	tellsApart := func(name func(*scanned) string) bool {
		for i, a := range tables {
			for j, b := range tables[:i] {
				if extents[i].rivals(extents[j]) && (name(a) == name(b) || name(a) == "" || name(b) == "") {
					return false
				}
			}
		}
		return true
	}
	names := []func(*scanned) string{func(*scanned) string { return "" }}
	for _, l := range tables[0].labels {
		names = append(names, func(t *scanned) string { return t.onlyLabel(l.column.name) })
	}
	names = append(names, func(t *scanned) string { return t.origin.Sheet }, (*scanned).fileStem)
	if i := slices.IndexFunc(names, tellsApart); i >= 0 {
		for _, t := range tables {
			t.region = names[i](t)
		}
	}
}

// onlyLabel returns the label that every row has in a column, or "".
func (t *scanned) onlyLabel(header string) string {
	for _, l := range t.labels {
		if l.column.name == header && len(l.names) == 1 {
			return l.names[0]
		}
	}
	return ""
}

// fileStem returns the name of the table's file without its dates and extension.
func (t *scanned) fileStem() string {
	stem := strings.TrimSuffix(t.origin.File, filepath.Ext(t.origin.File))
	return strings.Trim(datesInName.ReplaceAllString(stem, ""), "-_. ")
}

// isUnlabelled reports whether nothing in the table, but at most its file's name, says which region it is of.
func (t *scanned) isUnlabelled() bool { return t.region == "" || t.region == t.fileStem() }
