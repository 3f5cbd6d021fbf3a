package table

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// worksheetReader turns the XML of one sheet into rows. It leaves its errors with the scanner.
type worksheetReader struct {
	book   *Book
	row    Row
	shared map[string]storedFormula // those that are stored once for the cells they were filled into
	value  []byte
}

// storedFormula is a formula, and the cell for which it is written.
type storedFormula struct {
	text        string
	column, row int
}

// storedCell is a cell as its XML has it.
type storedCell struct {
	column   int
	style    style
	kind     byte // the first letter of its type, or formulaText
	hasValue bool
	inline   string
	formula  *storedFormula // nil unless it has one
}

// formulaText is the type "str", which would otherwise collide with "s".
const formulaText = 't'

func (b *Book) scanWorksheet(entry *sheetEntry, about *Sheet, visit func(Row) error) error {
	reader := worksheetReader{book: b, shared: map[string]storedFormula{}}
	var visitErr error
	err := b.workbook.walk(entry.path, func(s *scanner) {
		switch {
		case s.at("row"):
			reader.readRow(s)
			if s.err == nil && len(reader.row.Cells) > 0 {
				visitErr = visit(reader.row)
				s.fail(visitErr)
			}
		case s.at("col") && isTrue(s.attr("hidden")) && len(about.hiddenColumns) < MaxColumns:
			about.hiddenColumns = append(about.hiddenColumns, [2]int{s.intAttr("min"), s.intAttr("max")})
		case s.at("mergeCell"):
			if merge, ok := parseArea(s.attr("ref")); ok {
				about.merges = append(about.merges, merge)
			}
			s.fail(b.held.spend(1, 0))
		}
	})
	return cmp.Or(visitErr, damaged(err))
}

func (r *worksheetReader) readRow(s *scanner) {
	previous := r.row.Number
	r.row = Row{Number: previous + 1, Cells: r.row.Cells[:0]}
	for name, value, rest := cutAttr(s.attrs); name != nil; name, value, rest = cutAttr(rest) {
		switch string(name) {
		case "r":
			_, r.row.Number, _ = parseAddress(value)
		case "hidden":
			r.row.Hidden = isTrue(value)
		}
	}
	if r.row.Number > MaxRows {
		s.fail(tooLarge("the sheet is over", MaxRows, "rows"))
	} else if r.row.Number <= previous {
		s.fail(fmt.Errorf("the row after row %d is out of order", previous))
	}
	column := 0
	for next := s.inside(); next(); {
		switch {
		case !s.at("c"):
		case s.closes && bytes.HasPrefix(s.attrs, []byte(` r="`)):
			// Only formatted. There can be millions, so spare them the rest.
			address, _, _ := bytes.Cut(s.attrs[len(` r="`):], []byte(`"`))
			column, _, _ = parseAddress(address)
		default:
			column = r.readCell(s, column)
		}
	}
}

// readCell adds the current cell to the row, unless it is blank, and returns its column.
func (r *worksheetReader) readCell(s *scanner, previous int) int {
	stored := r.readCellAttrs(s.attrs, previous+1)
	if n := len(r.row.Cells); stored.column > MaxColumns || stored.column == 0 {
		s.fail(tooLarge("the sheet is over", MaxColumns, "columns"))
	} else if n > 0 && stored.column <= int(r.row.Cells[n-1].Column) {
		s.fail(fmt.Errorf("the cells of row %d are out of order", r.row.Number))
	}
	r.value = r.value[:0]
	for next := s.inside(); next(); {
		switch {
		case s.at("v"):
			r.value, stored.hasValue = append(r.value[:0], s.content()...), true
		case s.at("is"):
			stored.inline, stored.hasValue = s.richText(), true
		case s.at("f"):
			stored.formula = new(r.readFormula(s, stored.column))
		}
	}
	cell, err := r.interpret(&stored)
	if err != nil {
		s.fail(fmt.Errorf("cell %s: %w", Address(stored.column, r.row.Number), err))
	}
	if stored.kind != 's' {
		r.book.workbook.freshText += len(cell.Text)
	}
	if r.book.workbook.freshText > MaxTextBytes && len(r.row.Cells) > MaxTextBytes/MaxCellBytes {
		s.fail(tooLarge("its text is over", MaxTextBytes>>20, "MB"))
	}
	if cell.Kind != Blank && (cell.Kind != Text || Trim(cell.Text) != "") {
		cell.Column, cell.Marks = int32(stored.column), cell.Marks|stored.style.marks
		if cell.Kind == Number || cell.Kind == unsaved {
			cell.display = stored.style.display
		}
		r.row.Cells = append(r.row.Cells, cell)
	}
	return stored.column
}

func (r *worksheetReader) readCellAttrs(attrs []byte, column int) storedCell {
	stored := storedCell{column: column, kind: 'n'}
	styles := r.book.workbook.styles
	for name, value, rest := cutAttr(attrs); name != nil; name, value, rest = cutAttr(rest) {
		switch {
		case string(name) == "r":
			stored.column, _, _ = parseAddress(value)
		case string(name) == "s":
			if i, err := strconv.Atoi(string(value)); err == nil && i >= 0 && i < len(styles) {
				stored.style = styles[i]
			}
		case string(name) == "t" && string(value) == "str":
			stored.kind = formulaText
		case string(name) == "t" && len(value) > 0:
			stored.kind = value[0]
		}
	}
	return stored
}

// readFormula returns a shared formula as it stands in its first cell. Moving it is
// left until it is needed, since nearly every formula has a saved result.
func (r *worksheetReader) readFormula(s *scanner, column int) storedFormula {
	const overhead = 64
	isShared, id := s.attr("t") == "shared", s.attr("si")
	formula := storedFormula{unescape(s.content()), column, r.row.Number}
	switch {
	case isShared && formula.text == "":
		return r.shared[id]
	case isShared:
		r.shared[id] = formula
		s.fail(r.book.held.spend(0, len(formula.text)+overhead))
	}
	return formula
}

func (r *worksheetReader) interpret(stored *storedCell) (Cell, error) {
	w := r.book.workbook
	value := bytes.TrimSpace(r.value)
	if f := stored.formula; f != nil {
		noResult := !stored.hasValue || stored.kind == 'n' && len(value) == 0
		if noResult || w.recalculate && stored.kind == 'n' && string(value) == "0" {
			cell := Cell{Kind: unsaved, Text: moveFormula(f.text, stored.column-f.column, r.row.Number-f.row), Marks: calculated}
			if stored.style.date {
				cell.Number = 1 // see Book.calculate
			}
			return cell, nil
		}
	}
	switch {
	case stored.inline != "":
		return Cell{Kind: Text, Text: stored.inline}, nil
	case len(value) == 0:
		return Cell{}, nil
	}
	switch stored.kind {
	case 's':
		i, err := strconv.Atoi(string(value))
		if err != nil || i < 0 || i >= len(w.strings) {
			return Cell{}, errors.New("its text is missing")
		}
		return Cell{Kind: Text, Text: w.strings[i]}, nil
	case 'n':
		return numberCell(string(value), stored.style.date), nil
	case 'b':
		return truthCell(isTrue(value)), nil
	case 'e':
		return Cell{Kind: Error, Text: unescape(value)}, nil
	case 'd':
		return r.book.isoDateCell(string(value)), nil
	default:
		return Cell{Kind: Text, Text: unescape(r.value)}, nil
	}
}

func numberCell(text string, date bool) Cell {
	number, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || math.IsNaN(number) || math.IsInf(number, 0):
		return Cell{Kind: Text, Text: strings.Clone(text)}
	case date:
		return Cell{Kind: Date, Number: number}
	default:
		return Cell{Kind: Number, Number: number}
	}
}

// isoDateCell reads a date as the Strict variant of the format stores it.
func (b *Book) isoDateCell(text string) Cell {
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly} {
		if t, err := time.Parse(layout, strings.TrimSuffix(text, "Z")); err == nil {
			return Cell{Kind: Date, Number: float64(t.Unix()-b.epoch().Unix()) / secondsInDay}
		}
	}
	return Cell{Kind: Text, Text: text}
}
