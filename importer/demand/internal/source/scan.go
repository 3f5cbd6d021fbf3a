package source

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/words"
)

// entry is a reading as its row gives it, before the whole table has settled what
// its date and time mean.
type entry struct {
	value  float64 // in MW, or in MWh; NaN if it is missing
	date   stamp.Date
	clock  int32
	offset int32
	row    int32
	period int16 // -1 if the time is a clock
	part   uint8 // of its hour, from 1
	zero   bool
}

// scanned is a table that has been read to its end.
type scanned struct {
	*layout
	terms   []term
	entries []entry
	labels  []*labels
	names   []string // given as columns, but fit no header

	// These are settled once all the tables have been scanned.
	order    stamp.Order
	readings []series.Reading // one for each entry
	region   string           // if regions have a table each

	understood Table // so far
}

// scanner reads the rows of a table.
type scanner struct {
	*scanned
	numbers *numbers
	sums    []float64 // of each column that is added

	lastDate stamp.Date // for rows that leave theirs blank
	lastDay  [3]int

	skipped, totals series.Examples
	doubt           error // about a row that is harmless under the table, but not inside it
}

func (t *scanned) scan(ctx context.Context, want Request, log *series.Log) error {
	s := scanner{scanned: t, numbers: newNumbers(t.layout, want), sums: make([]float64, len(t.terms))}
	for row, err := range t.book.Stream(t.sheet) {
		if errors.Is(err, table.ErrCutShort) { // rows that are lost will show as a gap, or a partial year
			log.Warnf("%s: its unfinished last row is left out. If that is not a total or a note, the file was cut short.", t.origin)
			break
		} else if err != nil {
			return placed(t.origin, err)
		}
		if row.Number%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if row.Number >= t.firstRow {
			if err := s.read(row); err != nil {
				return err
			}
		}
	}
	if i := totalAmong(s.sums); i >= 0 {
		log.Warnf("%s: %s seems to be the total of the other columns, so their sum counts demand twice.", t.origin, t.terms[i].column)
	}
	s.totals.Report(log.Notef, "%s: left out %s of totals:", t.origin, words.Count(s.totals.Count, "row"))
	s.skipped.Report(log.Warnf, "%s: skipped %s with figures but no time:", t.origin, words.Count(s.skipped.Count, "row"))
	unreadable := s.numbers.unreadable
	unreadable.Report(log.Warnf, "%s: text or a code in place of a number is read as missing, in %s:", t.origin, words.Count(unreadable.Count, "cell"))
	return nil
}

func (s *scanner) read(row table.Row) error {
	e := entry{row: int32(row.Number), period: -1}
	if bad := s.readTime(row, &e); bad != nil {
		s.skip(row, row.At(bad.number))
		return nil
	}
	if s.doubt != nil {
		return s.doubt
	}
	if err := s.checkWidth(row); err != nil {
		return err
	}
	if s.slots != nil {
		return s.readSlots(row, e)
	}
	demand := 0.0
	for i, t := range s.terms {
		value, err := s.numbers.read(row, t.column, t.unit)
		if err != nil {
			return err
		}
		if e.value += t.sign * value; t.sign > 0 {
			demand += value
		}
		if t.sign > 0 && !math.IsNaN(value) {
			s.sums[i] += value
		}
	}
	e.zero = demand == 0
	s.add(row, e)
	return nil
}

func (s *scanner) readSlots(row table.Row, e entry) (err error) {
	const mostEntries = 5_000_000
	if len(s.entries) > mostEntries {
		return fmt.Errorf("%s: it has over %d readings; keep only the zones and years that are needed", s.origin, mostEntries)
	}
	for i, slot := range s.slots {
		if row.At(slot.column.number).Kind == table.Blank { // as the last hour is on a short day
			continue
		}
		if e.value, err = s.numbers.read(row, slot.column, s.terms[0].unit); err != nil {
			return err
		}
		e.clock, e.period, e.zero = slot.clock, int16(slot.period), e.value == 0
		// The periods of a clock change's extra hour hold N/A or 0 on other days.
		if isSpare := i >= len(s.slots)-len(s.slots)%24; !isSpare || e.value > 0 {
			s.add(row, e)
		}
	}
	return nil
}

func (s *scanner) add(row table.Row, e entry) {
	s.entries = append(s.entries, e)
	for _, l := range s.labels {
		l.add(row.At(l.column.number).String())
	}
}

// checkWidth refuses a CSV row that has more fields than the header, as when a
// number holds the delimiter: its figures would be under the wrong columns.
func (s *scanner) checkWidth(row table.Row) error {
	fields := s.fields()
	if fields == 0 || row.Cells[len(row.Cells)-1].Column <= fields {
		return nil
	}
	return fmt.Errorf("%s: it has %d fields and the header has %d; put quotes around numbers that hold the separator, or give each column a header",
		s.origin.Row(row.Number), row.Fields, fields)
}

// skip deals with a row whose time cannot be read from a cell.
func (s *scanner) skip(row table.Row, cell table.Cell) {
	text, value := cell.String(), row.At(s.terms[0].column.number)
	kind := s.kindOf(value)
	isTotal := slices.ContainsFunc(row.Cells, func(c table.Cell) bool { return totalWords.in(c.Text) })
	describe := func() string { return fmt.Sprintf("row %d (%q)", row.Number, row.Cells[0].String()) }
	switch {
	case kind == aNumber && isTotal && !s.isHeader(value):
		s.totals.Add(describe)
	case kind == aNumber && !s.isHeader(value):
		s.skipped.Add(describe)
		if s.doubt == nil && strings.ContainsAny(text, "0123456789") {
			s.doubt = fmt.Errorf("%s, cell %s: %q is not a date or time; correct it, or delete the row", s.origin, table.Address(int(cell.Column), row.Number), text)
		}
	case kind == aWord && s.doubt == nil && !s.isHeader(value) && s.isHeader(cell):
		s.doubt = fmt.Errorf("%s: a second table starts here, with other columns; keep each table in a file of its own", s.origin.Row(row.Number))
	case len(row.Cells) <= 2 && !s.isHeader(row.Cells[0]):
		s.addNote(row)
	}
}

func (s *scanner) isHeader(cell table.Cell) bool {
	return slices.ContainsFunc(s.header, func(row table.Row) bool { return row.At(int(cell.Column)).String() == cell.String() })
}
