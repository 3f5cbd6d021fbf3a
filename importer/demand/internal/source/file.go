package source

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/remedy"
)

// readFile scans each sheet of a file that has the history asked for.
func readFile(ctx context.Context, path string, want Request, log *series.Log) (tables []*scanned, _ error) {
	file := &series.Origin{File: strings.ToValidUTF8(filepath.Base(path), "\uFFFD")}
	book, err := table.Open(path)
	if err != nil {
		return nil, placed(file, err)
	}
	defer book.Close()
	book.Encoding = want.Encoding
	var passed []error
	names := book.Sheets()
	for sheet, name := range names {
		origin := &series.Origin{File: file.File}
		if len(names) > 1 {
			origin.Sheet = name
		}
		switch t, err := readSheet(ctx, book, sheet, origin, want, log); {
		case isAbsent(err):
			passed = append(passed, err)
		case err != nil:
			return nil, err
		default:
			tables = append(tables, t)
		}
	}
	// Beside a dated history, numbered rows are more likely its duration curve.
	if slices.ContainsFunc(tables, func(t *scanned) bool { return t.count == nil }) {
		for _, t := range tables {
			if t.count != nil {
				passed = append(passed, noHistory(t.origin, "it has no column of dates"))
			}
		}
		tables = slices.DeleteFunc(tables, func(t *scanned) bool { return t.count != nil })
	}
	if len(tables) == 0 {
		// A sheet that has a question to ask is more likely the one meant than a cover page.
		asks := slices.IndexFunc(passed, func(err error) bool { return errors.As(err, new(*ChoiceError)) })
		return nil, append(passed, noHistory(file, "it has no sheets"))[max(asks, 0)]
	}
	for _, err := range passed {
		reason, _, _ := strings.Cut(err.Error(), "; ")
		log.Warnf("Skipped %s.", reason)
	}
	return tables, nil
}

func readSheet(ctx context.Context, book *table.Book, sheet int, origin *series.Origin, want Request, log *series.Log) (*scanned, error) {
	l, err := survey(book, sheet, origin)
	if err != nil {
		return nil, err
	}
	above, logBefore := len(l.notes), *log
	t, err := l.read(ctx, want, log)
	if err == nil && t.understood.UnitAssumed && len(unitsIn(strings.Join(l.notes[above:], " ; "))) > 0 {
		// A note under the table gives the unit, so the first reading and its warnings are void.
		*log = logBefore
		return l.read(ctx, want, log)
	}
	return t, err
}

func (l *layout) read(ctx context.Context, want Request, log *series.Log) (_ *scanned, err error) {
	t := &scanned{layout: l, understood: Table{Origin: l.origin}}
	if t.terms, t.names, err = l.choose(want); err != nil {
		return nil, err
	}
	if err := t.setUnits(want.Unit, log); err != nil {
		return nil, err
	}
	for _, c := range l.labelColumns() {
		if !uses(t.terms, c) {
			t.labels = append(t.labels, &labels{column: c, ids: map[string]uint16{}})
		}
	}
	if err := t.scan(ctx, want, log); err != nil {
		return nil, err
	}
	if len(t.entries) == 0 {
		return nil, noHistory(l.origin, "it has no row with both a time and a figure; check that it is a file of demand")
	}
	if l.count != nil {
		if err := t.dateHours(); err != nil {
			return nil, err
		}
	}
	if c := t.terms[0].column; len(want.Columns) == 0 && forecastWords.in(c.name) {
		log.Warnf("%s: %s seems to be a forecast, not measured demand.", l.origin, c)
	}
	return t, nil
}

// setUnits gives each term the unit that was asked for, else its own, else MW.
func (t *scanned) setUnits(given Unit, log *series.Log) error {
	var stated, unstated *term
	for i := range t.terms {
		term := &t.terms[i]
		own, err := t.unitOf(term.column)
		t.understood.UnitStated = t.understood.UnitStated || own != Unit{}
		switch term.unit = cmp.Or(given, own, megawatt); {
		case given != Unit{}:
			if own != (Unit{}) && !own.equals(given) {
				log.Warnf("%s: %s says %s, but is read as %s, as asked.", t.origin, term.column, own.Name, given.Name)
			}
		case err != nil:
			return err
		case own == Unit{}:
			unstated = term
		case !own.equals(megawatt):
			stated = term
		}
	}
	if stated != nil && (unstated != nil || slices.ContainsFunc(t.terms, func(other term) bool { return other.unit.Energy != stated.unit.Energy })) {
		return remedy.Add(fmt.Errorf("%s: %s is in %s, and not every other column says the same", t.origin, stated.column, stated.unit.Name), "give them all one unit with %s", remedy.Unit)
	}
	t.understood.UnitAssumed = unstated != nil
	return nil
}
