// Package source reads demand from files as system operators publish them. It
// knows kinds of layout, and no publisher.
//
// Each table is surveyed from its first rows, and then scanned once. What no
// single row can tell, such as the order of day and month or the length of a
// period, is settled afterwards from all of them.
package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/words"
)

// Request says what to read. The zero value leaves everything to the files.
type Request struct {
	Columns, Subtract, Zones []string
	Beside                   []string // columns that are not the demand: see ReadBeside
	Unit                     Unit
	Notation                 table.Notation
	Encoding                 string
}

// Table says how one table was understood.
type Table struct {
	Origin      *series.Origin
	Demand      string // the columns and zones, as a sum
	Unit        string
	UnitAssumed bool
	UnitStated  bool // by the table, whatever was asked for
	Ending      bool // stamps mark the ends of intervals
	Undated     bool // nothing names the year of its numbered hours
	StepMinutes []float64
	Readings    int
	From, To    int64
	PeakMW      float64
	Apart       bool // it holds a term that is added to, or taken off, the demand in other files

	hasOffset bool  // the readings' times are at a known offset from UTC
	offset    int32 // from UTC, to which a zoned table's times were moved
}

// readAlike reads files that each hold all the terms of a request.
func readAlike(ctx context.Context, paths []string, want Request, log *series.Log) ([]series.Reading, []Table, error) {
	var tables []*scanned
	for _, path := range paths {
		found, err := readFile(ctx, path, want, log)
		if err != nil {
			return nil, nil, err
		}
		tables = append(tables, found...)
	}
	zones, understood, err := interpret(tables, slices.Concat(want.Zones, tables[0].names), log)
	if err != nil {
		return nil, nil, err
	}
	total, err := sumZones(zones, log)
	if c, ok := errors.AsType[*series.ConflictError](err); ok && c.First.Origin != c.Second.Origin {
		switch file := c.First.Origin.File; {
		case file == c.Second.Origin.File && c.First.Origin.Sheet != c.Second.Origin.Sheet:
			err = askZone(file, "its sheets have different demand for the same times", sheetsOf(tables, file))
		case !slices.ContainsFunc(tables, (*scanned).isUnlabelled):
			regions := list.Map(tables, func(t *scanned) string { return t.region })
			err = askZone(tables[0].origin.File+" and others", "the files have different demand for the same times", list.Unique(regions))
		}
	}
	return total, understood, cmp.Or(err, ctx.Err())
}

func sumZones(zones map[string][]series.Reading, log *series.Log) (total []series.Reading, _ error) {
	names := slices.Sorted(maps.Keys(zones))
	sums := make([]float64, len(names))
	for i, name := range names {
		readings, err := series.Merge(zones[name], log)
		sums[i] = list.Sum(readings, func(r series.Reading) float64 { return r.MW })
		if err == nil && i > 0 {
			readings, err = series.Add(total, readings, log)
		}
		if total = readings; err != nil {
			return nil, err
		}
	}
	if i := totalAmong(sums); i >= 0 {
		log.Warnf("Zone %q seems to be the total of the other zones, so their sum counts demand twice.", names[i])
	}
	return total, nil
}

// interpret turns the tables' entries into readings, by zone.
func interpret(tables []*scanned, zoneNames []string, log *series.Log) (map[string][]series.Reading, []Table, error) {
	if err := placeAll(tables, log); err != nil {
		return nil, nil, err
	}
	nameRegions(tables)
	filter, zones := newZoneFilter(zoneNames), map[string][]series.Reading{}
	var understood []Table
	for _, t := range tables {
		parts, err := t.split(filter)
		if err != nil {
			return nil, nil, err
		}
		if len(parts) == 0 && t.origin.Sheet == "" {
			log.Warnf("Skipped %s: it has none of the zones.", t.origin)
		}
		names := slices.Sorted(maps.Keys(parts))
		t.describe(names)
		for _, name := range names {
			readings, err := t.measure(parts[name], log)
			if isAbsent(err) && t.origin.Sheet != "" {
				log.Warnf("Skipped %v.", err)
			} else if err != nil {
				return nil, nil, err
			}
			if t.understood.cover(readings); zones[table.Fold(name)] != nil {
				readings = append(zones[table.Fold(name)], readings...)
			}
			zones[table.Fold(name)] = readings
		}
		if t.readings = nil; t.understood.Readings > 0 {
			understood = append(understood, t.understood)
		}
	}
	for _, name := range zoneNames {
		if seen, wanted := filter.wanted[table.Fold(name)]; wanted && !seen {
			return nil, nil, noSuchZone(tables, name)
		}
	}
	return zones, understood, nil
}

// placeAll gives each table its readings, and settles whether its stamps end their
// intervals. Tables with the same time headers decide that together, since the
// file of an unfinished month cannot show it.
func placeAll(tables []*scanned, log *series.Log) (err error) {
	if err := chooseOrders(tables); err != nil {
		return err
	}
	base, own, shared := baseOffset(tables), make([]int, len(tables)), map[string]int{}
	var centred, numbered series.Examples
	for i, t := range tables {
		if t.readings, err = t.place(base); err != nil {
			return err
		}
		own[i] = t.endings()
		if max(own[i], -own[i]) < certain && t.uncentre() {
			own[i] = -1
			centred.Add(t.origin.String)
		}
		if t.count != nil {
			numbered.Add(func() string {
				return fmt.Sprintf("%s from 1 January %d", t.origin, series.Time(extentOf(t.readings).from).Year())
			})
		}
		shared[t.timeHeaders()] += own[i]
		t.understood.hasOffset = t.hasOffset()
		if t.entries = nil; t.isZoned() {
			t.understood.offset = base
		}
	}
	for i, t := range tables {
		t.understood.Ending = cmp.Or(own[i], shared[t.timeHeaders()]) > 0
	}
	centred.Report(log.Notef, "Each time marks the middle of its interval in")
	numbered.Report(log.Notef, "Hours that have numbers and no dates are counted, in")
	return nil
}

func (t *scanned) timeHeaders() (headers string) {
	for _, c := range t.timeColumns() {
		headers += c.name + "\n"
	}
	return headers
}

// describe words the terms and zones that were read from the table.
func (t *scanned) describe(zones []string) {
	var demand string
	for _, term := range t.terms {
		name := cmp.Or(term.column.name, term.column.String())
		if term.sign < 0 {
			demand += " - " + name
		} else {
			demand += " + " + name
		}
	}
	if demand = strings.TrimPrefix(demand, " + "); t.slots != nil {
		demand = words.Count(len(t.slots), "column") + " a day"
	}
	if names := strings.Join(zones, " + "); names != "" {
		demand += " of " + names
	}
	units := list.Map(t.terms, func(term term) string { return term.unit.String() })
	t.understood.Demand = demand
	t.understood.Unit = strings.Join(list.Unique(units), ", ")
}

func (t *Table) cover(readings []series.Reading) {
	for _, r := range readings {
		if t.Readings++; t.Readings == 1 {
			t.From, t.To = r.At, r.At
		}
		t.From, t.To, t.PeakMW = min(t.From, r.At), max(t.To, r.At+int64(r.Step)), max(t.PeakMW, r.MW)
		if minutes := float64(r.Step) / stamp.Minute; !slices.Contains(t.StepMinutes, minutes) {
			t.StepMinutes = append(t.StepMinutes, minutes)
		}
	}
}
