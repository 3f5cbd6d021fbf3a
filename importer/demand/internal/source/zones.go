package source

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/remedy"
)

// allZones stands for every zone that the tables have.
const allZones = "all"

// labels is a column of text that may say which zone each row is of.
type labels struct {
	column *column
	names  []string
	ids    map[string]uint16
	of     []uint16 // for each entry, an index into names
}

func (l *layout) labelColumns() []*column {
	const most = 8
	columns := l.where(func(c *column) bool { return !l.isTime(c) && (c.mostly(c.words) || l.isZoneCode(c)) })
	return list.First(columns, most)
}

// add records an entry's label. A blank goes with the label above.
func (l *labels) add(name string) {
	if n := len(l.of); n > 0 && (name == "" || name == l.names[l.of[n-1]]) {
		l.of = append(l.of, l.of[n-1])
		return
	}
	id, known := l.ids[name]
	if !known && len(l.names) < math.MaxUint16 { // a column with more is not of zones
		name, id = strings.Clone(name), uint16(len(l.names))
		l.ids[name], l.names = id, append(l.names, name)
	}
	l.of = append(l.of, id)
}

// zoneFilter is the zones that were asked for, and which of them have been seen.
type zoneFilter struct {
	wanted map[string]bool // by folded name; true once it has rows
	all    bool
}

func newZoneFilter(names []string) *zoneFilter {
	f := &zoneFilter{wanted: map[string]bool{}}
	for _, name := range names {
		if strings.EqualFold(name, allZones) {
			f.all = true
		} else {
			f.wanted[table.Fold(name)] = false
		}
	}
	return f
}

func (f *zoneFilter) wants(name string) bool {
	_, wanted := f.wanted[table.Fold(name)]
	return wanted
}

func (f *zoneFilter) see(name string) {
	if f.wants(name) {
		f.wanted[table.Fold(name)] = true
	}
}

// split sorts a table's readings into the zones that are wanted. A table without
// zones is one, with a blank name.
func (t *scanned) split(filter *zoneFilter) (map[string][]series.Reading, error) {
	keep, keys := t.filter(filter)
	divider := t.divider(keep, keys)
	whole := "" // the zone that the whole table is of
	switch {
	case t.origin.Sheet != "" && filter.wants(t.origin.Sheet):
		whole = t.origin.Sheet
	case len(keys) == 0 && divider == nil && t.region != "" && (filter.all || filter.wants(t.region)):
		whole = t.region
	case len(keys) == 0 && len(filter.wanted) > 0:
		return nil, nil
	}
	filter.see(whole)
	if divider != nil && !slices.Contains(keys, divider) {
		if !filter.all {
			return nil, askZone(t.origin.String(), fmt.Sprintf("each time has a row for each entry of %s", divider.column), divider.namesOf(keep))
		}
		keys = append(keys, divider)
	}
	if len(keys) == 0 {
		return map[string][]series.Reading{whole: t.readings}, nil
	}
	zones := map[string][]series.Reading{}
	for i, r := range t.readings {
		if !keep(i) {
			continue
		}
		name := whole
		for _, key := range keys {
			name = strings.TrimSpace(name + " " + key.names[key.of[i]])
		}
		if zones[name] = append(zones[name], r); len(zones[name]) == 1 {
			for _, key := range keys {
				filter.see(key.names[key.of[i]])
			}
		}
	}
	return zones, nil
}

// filter returns the label columns that name a wanted zone, and a test for the
// entries that have a wanted name in each of them. A zone may share its name with
// one of its parts, so a name counts only in the column that has most of the names.
func (t *scanned) filter(filter *zoneFilter) (keep func(int) bool, keys []*labels) {
	matches := func(l *labels) int { return list.Count(l.names, filter.wants) }
	var wanted [][]bool
	taken := map[string]bool{}
	for _, l := range list.LargestFirst(t.labels, matches) {
		flags := make([]bool, len(l.names))
		for id, name := range l.names {
			flags[id], taken[name] = !taken[name] && filter.wants(name), true
		}
		if slices.Contains(flags, true) {
			keys, wanted = append(keys, l), append(wanted, flags)
		}
	}
	return func(i int) bool {
		for k, flags := range wanted {
			if !flags[keys[k].of[i]] {
				return false
			}
		}
		return true
	}, keys
}

// divider returns the label column that best tells apart rows of the same time,
// or nil if the table has about one row for each time.
func (t *scanned) divider(keep func(int) bool, preferred []*labels) (divider *labels) {
	distinct := func(label func(int) uint16) int {
		var keys []int64
		for i, r := range t.readings {
			if keep(i) {
				keys = append(keys, r.At<<16|int64(label(i)))
			}
		}
		slices.Sort(keys)
		return len(slices.Compact(keys))
	}
	varied := slices.DeleteFunc(slices.Concat(preferred, t.labels), func(l *labels) bool { return len(l.names) == 1 })
	if len(varied) == 0 {
		return nil
	}
	most := distinct(func(int) uint16 { return 0 }) * 5 / 4
	for _, l := range varied {
		if n := distinct(func(i int) uint16 { return l.of[i] }); n > most {
			divider, most = l, n
		}
	}
	return divider
}

// namesOf returns the different labels of the entries that are kept.
func (l *labels) namesOf(keep func(int) bool) []string {
	var ids []uint16
	for i, id := range l.of {
		if keep(i) {
			ids = append(ids, id)
		}
	}
	return list.Map(list.Unique(ids), func(id uint16) string { return l.names[id] })
}

func askZone(place, reason string, zones []string) *ChoiceError {
	choices := list.Map(zones, func(zone string) Choice { return Choice{Value: zone, Name: zone} })
	return &ChoiceError{Option: "zone", Place: place, Reason: reason, Choices: choices}
}

// totalAmong returns the index of a sum that equals the others together, or -1.
func totalAmong(sums []float64) int {
	const closeEnough = 0.001
	all, parts := 0.0, 0
	for _, sum := range sums {
		if all += sum; sum != 0 {
			parts++
		}
	}
	return slices.IndexFunc(sums, func(sum float64) bool { return parts > 2 && math.Abs(all-2*sum) < closeEnough*sum })
}

// noSuchZone is the error for a name that no table has.
func noSuchZone(tables []*scanned, name string) error {
	t := tables[0]
	if slices.Contains(t.names, name) {
		return t.noSuchColumn("column", name)
	}
	zones := sheetsOf(tables, t.origin.File)
	for _, l := range t.labels {
		zones = append(zones, l.names...)
	}
	q := askZone(t.origin.File, fmt.Sprintf("found no rows or sheet for zone %q", name), zones)
	if len(zones) == 0 {
		return remedy.Add(errors.New(q.Error()), "if it is a column, name it with %s", remedy.Column)
	}
	return q
}

func sheetsOf(tables []*scanned, file string) (sheets []string) {
	for _, t := range tables {
		if t.origin.File == file && t.origin.Sheet != "" {
			sheets = append(sheets, t.origin.Sheet)
		}
	}
	return sheets
}
