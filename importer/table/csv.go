package table

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

// ErrCutShort ends a CSV file whose last row is unfinished. All other rows were read.
var ErrCutShort = errors.New("the file seems cut short")

func (b *Book) scanCSV(entry *sheetEntry, about *Sheet, visit func(Row) error) error {
	raw, err := b.readCSVFile(entry)
	if err != nil {
		return err
	}
	text, err := b.decode(raw)
	if err != nil {
		return err
	}
	records := newRecords(text)
	about.Delimiter, entry.delimiter = records.delimiter, records.delimiter
	var above [2]int32 // the number of fields in the two rows before
	for records.rest != "" {
		if err := records.next(); err != nil {
			return err
		}
		row := records.row
		if len(row.Cells) == 0 {
			continue
		}
		if !records.ended && row.Fields > 1 && row.Fields < above[0] && (above[1] == above[0] || above[1] == 0) {
			return fmt.Errorf("%w: it ends in row %d after %d of %d fields; get a fresh copy, or complete the row", ErrCutShort, row.Number, row.Fields, above[0])
		}
		above = [2]int32{row.Fields, above[0]}
		if err := visit(row); err != nil {
			return err
		}
	}
	return nil
}

// readCSVFile returns a string, so that cells can be slices of it.
func (b *Book) readCSVFile(entry *sheetEntry) (string, error) {
	info, err := os.Stat(entry.path)
	if err != nil {
		return "", unreadable(err)
	}
	if !info.Mode().IsRegular() {
		return "", errors.New("it is not an ordinary file")
	}
	if !entry.counted {
		b.csvBytes += info.Size()
	}
	if b.csvBytes > MaxFileBytes {
		return "", tooLarge("the CSV text is over", MaxFileBytes>>20, "MB")
	}
	entry.counted = true
	file, err := os.Open(entry.path)
	if err != nil {
		return "", unreadable(err)
	}
	defer file.Close()
	var text strings.Builder
	text.Grow(int(info.Size()))
	if _, err := io.Copy(&text, io.LimitReader(file, MaxFileBytes)); err != nil {
		return "", unreadable(err)
	}
	return text.String(), nil
}

// records splits CSV text into rows, numbered as a spreadsheet would. Unlike
// encoding/csv, it takes a stray quote (12" pipe) as text and yet refuses a
// quoted field that never ends, which would swallow the rest of the file.
type records struct {
	rest      string
	delimiter byte
	row       Row
	ended     bool // the row was closed by a line break
}

func newRecords(text string) *records {
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	const hint = len("sep=;")
	if len(text) > hint && strings.EqualFold(text[:hint-1], "sep=") && strings.ContainsRune("\r\n", rune(text[hint])) {
		return &records{rest: cutLineBreak(text[hint:]), delimiter: text[hint-1]}
	}
	return &records{rest: text, delimiter: guessDelimiter(text)}
}

func cutLineBreak(text string) string {
	return strings.TrimPrefix(strings.TrimPrefix(text, "\r"), "\n")
}

func (r *records) next() error {
	r.row = Row{Number: r.row.Number + 1, Cells: r.row.Cells[:0]}
	if r.row.Number > MaxRows {
		return tooLarge("the file is over", MaxRows, "rows")
	}
	for {
		field, err := r.field()
		switch r.row.Fields++; {
		case err != nil:
			return err
		case r.row.Fields > MaxColumns:
			return tooLarge(fmt.Sprintf("row %d is over", r.row.Number), MaxColumns, "columns")
		case len(field) > MaxCellBytes:
			return tooLarge(fmt.Sprintf("a cell in row %d is over", r.row.Number), MaxCellBytes>>10, "kB")
		case Trim(field) != "":
			r.row.Cells = append(r.row.Cells, Cell{Kind: Text, Text: field, Column: r.row.Fields})
		}
		if r.rest == "" || r.rest[0] != r.delimiter {
			r.ended, r.rest = r.rest != "", cutLineBreak(r.rest)
			return nil
		}
		r.rest = r.rest[1:]
	}
}

func (r *records) field() (string, error) {
	start := len(r.rest) - len(strings.TrimLeft(r.rest, " "))
	if start == len(r.rest) || r.rest[start] != '"' {
		return r.bare(), nil
	}
	for end := start + 1; ; end += len(`""`) {
		quote := strings.IndexByte(r.rest[end:], '"')
		if quote < 0 {
			return "", fmt.Errorf("the quotation mark that opens cell %s is never closed; close it, or get a fresh copy if the file was cut short", Address(int(r.row.Fields)+1, r.row.Number))
		}
		if end += quote; !strings.HasPrefix(r.rest[end:], `""`) {
			return r.closeQuoted(start, end)
		}
	}
}

func (r *records) closeQuoted(start, end int) (string, error) {
	whole, quoted := r.rest, r.rest[start+1:end]
	r.rest = r.rest[end+1:]
	switch {
	case Trim(r.bare()) == "":
		return strings.ReplaceAll(strings.ReplaceAll(quoted, `""`, `"`), "\r\n", "\n"), nil
	case strings.ContainsAny(quoted, "\r\n"):
		return "", fmt.Errorf("the quotation mark that opens cell %s is not closed on its row; close it or remove it", Address(int(r.row.Fields)+1, r.row.Number))
	default: // as in: "Old" Quay
		r.rest = whole
		return r.bare(), nil
	}
}

func (r *records) bare() string {
	text, delimiter, end := r.rest, r.delimiter, 0
	for end < len(text) && text[end] != delimiter && text[end] != '\n' && text[end] != '\r' {
		end++
	}
	r.rest = text[end:]
	return text[:end]
}

const delimiters = "\t;,|"

// guessDelimiter picks the one that splits the first rows most, and most
// cleanly. Counting would not do: decimal commas can outnumber semicolons.
func guessDelimiter(text string) byte {
	const sampleRows, sampleBytes = 50, 1 << 20
	best, bestScore := byte(','), 0
	for _, delimiter := range []byte(delimiters) {
		sample := records{rest: text[:min(len(text), sampleBytes)], delimiter: delimiter}
		score := 0
		for n := 0; n < sampleRows && sample.rest != "" && sample.next() == nil; n++ {
			if sample.row.Fields > 1 {
				score += 1 + cleanFields(sample.row, delimiter)
			}
		}
		if score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

// cleanFields is the row's number of fields, or 0 if one of them looks as if
// another delimiter should have split it.
func cleanFields(row Row, delimiter byte) int {
	for _, cell := range row.Cells {
		text := cell.Text
		for i := range len(text) {
			if c := text[i]; c == delimiter || strings.IndexByte(delimiters, c) < 0 {
				continue
			}
			inProse := text[i] == ',' && i+1 < len(text) && text[i+1] == ' '
			if _, err := ParseNumber(text, DecimalComma); err != nil && !inProse || text[i] != ',' {
				return 0
			}
		}
	}
	return int(row.Fields)
}
