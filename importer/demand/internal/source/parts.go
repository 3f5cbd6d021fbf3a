package source

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
)

// part is some files that hold the same terms of demand, as when wind is published
// apart from load, or each zone apart from the others.
type part struct {
	paths []string
	want  Request
	sign  float64
}

// Read returns the demand in some files, in order and with one reading for each time.
func Read(ctx context.Context, paths []string, want Request, log *series.Log) ([]series.Reading, []Table, error) {
	parts := divide(ctx, demandFiles(ctx, paths, want), want)
	total, tables, err := readAlike(ctx, parts[0].paths, parts[0].want, log)
	if err != nil || len(tables) == 0 {
		return nil, nil, err
	}
	for _, p := range parts[1:] {
		readings, found, err := readAlike(ctx, p.paths, p.want, log)
		if err != nil || len(found) == 0 {
			return nil, nil, err
		}
		align(readings, found[0], tables[0], log)
		if total = series.Combine(total, readings, p.sign, log); len(total) == 0 {
			return nil, nil, fmt.Errorf("%s has no times in common with %s; give files of the same period", found[0].Origin.File, tables[0].Origin.File)
		}
		for _, t := range found {
			if t.Apart = true; p.sign < 0 {
				t.Demand += " (subtracted)"
			} else {
				t.Demand += " (added)"
			}
			tables = append(tables, t)
		}
	}
	return total, tables, nil
}

// align moves a part's readings to the demand's clock, if both clocks are known.
func align(readings []series.Reading, own, demand Table, log *series.Log) {
	if own.hasOffset != demand.hasOffset {
		log.Warnf("Only one of %s and %s is timed against UTC, so their times are matched as written. Check that they keep the same clock.", demand.Origin, own.Origin)
		return
	}
	for i := range readings {
		readings[i].At += int64(demand.offset - own.offset)
	}
}

// divide sorts files by which of the named columns they hold, the demand first.
// Unless each name then belongs to one part, the files are all of one kind, and
// reading them will tell which lacks a column.
func divide(ctx context.Context, paths []string, want Request) []part {
	whole := []part{{paths, want, 1}}
	if len(paths) == 1 || len(want.Subtract) == 0 && len(want.Columns) < 2 {
		return whole
	}
	var parts []part
	var kinds []holding
	var names []string
	for _, path := range paths {
		h := holdingOf(ctx, path, want)
		i := slices.IndexFunc(kinds, func(other holding) bool { return slices.Equal(other.names(), h.names()) })
		if i < 0 {
			i, kinds, parts, names = len(parts), append(kinds, h), append(parts, h.part(want)), append(names, h.names()...)
		}
		parts[i].paths = append(parts[i].paths, path)
	}
	slices.SortStableFunc(parts, func(a, b part) int { return int(b.sign - a.sign) })
	isUnnamed := func(p part) bool { return p.sign > 0 && len(p.want.Columns) == 0 }
	switch {
	case !slices.Equal(slices.Sorted(slices.Values(names)), slices.Sorted(slices.Values(slices.Concat(want.Columns, want.Subtract)))):
		return whole
	case len(parts) == 1, parts[0].sign < 0, slices.ContainsFunc(parts[1:], isUnnamed), len(want.Columns) > 0 && isUnnamed(parts[0]):
		return whole
	default:
		return parts
	}
}

// holding is what the first rows of a file show it to hold, of what was asked for.
type holding struct {
	columns, subtract []string
	exact             []string // those that are whole headers
	byFileName        bool     // a name to subtract is in no header, but in the file's name
	hasDemand         bool     // a column is headed as such
	hasLabels         bool
}

func (h holding) names() []string { return slices.Concat(h.columns, h.subtract) }

// holdingOf passes over faults, which reading the file will report.
func holdingOf(ctx context.Context, path string, want Request) (h holding) {
	book, err := table.Open(path)
	if err != nil {
		return h
	}
	defer book.Close()
	book.Encoding = want.Encoding
	var layouts []*layout
	for sheet := range book.Sheets() {
		if ctx.Err() != nil {
			break
		}
		if l, err := survey(book, sheet, &series.Origin{}); err == nil {
			layouts = append(layouts, l)
			for _, c := range l.figures() {
				if slices.Contains(want.Columns, c.name) || slices.Contains(want.Subtract, c.name) {
					h.exact = append(h.exact, c.name)
				}
			}
			h.hasLabels = h.hasLabels || len(l.labelColumns()) > 0
			h.hasDemand = h.hasDemand || slices.ContainsFunc(l.figures(), func(c *column) bool { return demandWords.in(c.name) })
		}
	}
	holds := func(name string) bool {
		return slices.ContainsFunc(layouts, func(l *layout) bool { return len(l.matching(name)) > 0 })
	}
	h.columns, h.subtract = list.Where(want.Columns, holds), list.Where(want.Subtract, holds)
	if len(h.subtract) == 0 && !h.hasDemand {
		isInName := func(name string) bool { return strings.Contains(table.Fold(filepath.Base(path)), table.Fold(name)) }
		if i := slices.IndexFunc(want.Subtract, isInName); i >= 0 {
			h.columns, h.subtract, h.byFileName = nil, want.Subtract[i:i+1], true
		}
	}
	return h
}

func (h holding) part(want Request) part {
	p := part{want: want, sign: 1}
	p.want.Columns, p.want.Subtract = h.columns, h.subtract
	if len(h.columns) > 0 || len(h.subtract) == 0 || h.hasDemand && len(want.Columns) == 0 {
		return p
	}
	p.sign, p.want.Columns, p.want.Subtract = -1, h.subtract, nil
	if h.byFileName {
		p.want.Columns = nil
	}
	if !h.hasLabels {
		p.want.Zones = nil
	}
	return p
}
