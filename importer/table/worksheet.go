package table

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// worksheetReader turns the XML of one sheet into rows.
type worksheetReader struct {
	book   *Book
	row    Row
	shared map[string]sharedFormula
	value  []byte
}

// sharedFormula is a formula that is stored once for the cells it was filled into.
type sharedFormula struct {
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
	formula  func() string // nil unless it has one
}

// formulaText is the type "str", which would otherwise collide with "s".
const formulaText = 't'

func (b *Book) scanWorksheet(entry *sheetEntry, about *Sheet, visit func(Row) error) error {
	reader := worksheetReader{book: b, shared: map[string]sharedFormula{}}
	var visitErr error
	err := b.workbook.walk(entry.path, func(s *scanner) error {
		switch {
		case s.at("row"):
			if err := reader.readRow(s); err != nil || len(reader.row.Cells) == 0 {
				return err
			}
			visitErr = visit(reader.row)
			return visitErr
		case s.at("col") && isTrue(s.attr("hidden")) && len(about.hiddenColumns) < MaxColumns:
			about.hiddenColumns = append(about.hiddenColumns, [2]int{s.intAttr("min"), s.intAttr("max")})
		case s.at("mergeCell"):
			if merge, ok := parseArea(s.attr("ref")); ok {
				about.merges = append(about.merges, merge)
			}
			return b.held.spend(1, 0)
		}
		return nil
	})
	if visitErr != nil {
		return visitErr
	}
	return damaged(err)
}

func (r *worksheetReader) readRow(s *scanner) error {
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
		return tooLarge("the sheet is over", MaxRows, "rows")
	} else if r.row.Number <= previous {
		return fmt.Errorf("the row after row %d is out of order", previous)
	}
	column := 0
	for next := s.inside(); next(); {
		if !s.at("c") {
			continue
		}
		if s.closes && bytes.HasPrefix(s.attrs, []byte(` r="`)) {
			// Only formatted. There can be millions, so spare them the rest.
			address, _, _ := bytes.Cut(s.attrs[len(` r="`):], []byte(`"`))
			column, _, _ = parseAddress(address)
			continue
		}
		var err error
		if column, err = r.readCell(s, column); err != nil {
			return err
		}
	}
	return s.err
}

func (r *worksheetReader) readCell(s *scanner, previous int) (column int, err error) {
	stored := r.readCellAttrs(s.attrs, previous+1)
	if n := len(r.row.Cells); stored.column > MaxColumns || stored.column == 0 {
		return 0, tooLarge("the sheet is over", MaxColumns, "columns")
	} else if n > 0 && stored.column <= int(r.row.Cells[n-1].Column) {
		return 0, fmt.Errorf("the cells of row %d are out of order", r.row.Number)
	}
	r.value = r.value[:0]
	for next := s.inside(); next(); {
		switch {
		case s.at("v"):
			r.value, stored.hasValue = append(r.value[:0], s.content()...), true
		case s.at("is"):
			stored.inline, stored.hasValue = s.richText(), true
		case s.at("f"):
			if stored.formula, err = r.readFormula(s, stored.column); err != nil {
				return 0, err
			}
		}
	}
	cell, err := r.interpret(&stored)
	if err != nil {
		return 0, fmt.Errorf("cell %s: %w", Address(stored.column, r.row.Number), err)
	}
	if stored.kind != 's' {
		r.book.workbook.freshText += len(cell.Text)
	}
	if r.book.workbook.freshText > MaxTextBytes && len(r.row.Cells) > MaxTextBytes/MaxCellBytes {
		return 0, tooLarge("its text is over", MaxTextBytes>>20, "MB")
	}
	if cell.Kind != Blank && (cell.Kind != Text || Trim(cell.Text) != "") {
		cell.Column, cell.Marks = int32(stored.column), cell.Marks|stored.style.marks
		if cell.Kind == Number || cell.Kind == unsaved {
			cell.display = stored.style.display
		}
		r.row.Cells = append(r.row.Cells, cell)
	}
	return stored.column, nil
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

// readFormula defers the work of moving a shared formula to its cell, since
// nearly every formula has a saved result and is never looked at.
func (r *worksheetReader) readFormula(s *scanner, column int) (func() string, error) {
	isShared, id, row := s.attr("t") == "shared", s.attr("si"), r.row.Number
	text := unescape(s.content())
	if !isShared || text != "" {
		var err error
		if isShared {
			const overhead = 64
			r.shared[id] = sharedFormula{text, column, row}
			err = r.book.held.spend(0, len(text)+overhead)
		}
		return func() string { return text }, err
	}
	first := r.shared[id]
	return func() string { return moveFormula(first.text, column-first.column, row-first.row) }, nil
}

func (r *worksheetReader) interpret(stored *storedCell) (Cell, error) {
	w := r.book.workbook
	value := bytes.TrimSpace(r.value)
	if stored.formula != nil {
		noResult := !stored.hasValue || stored.kind == 'n' && len(value) == 0
		if noResult || w.recalculate && stored.kind == 'n' && string(value) == "0" {
			cell := Cell{Kind: unsaved, Text: stored.formula(), Marks: calculated}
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
