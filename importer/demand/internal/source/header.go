package source

import (
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/capplan/capplan/importer/demand/internal/series"
	"github.com/capplan/capplan/importer/table"
)

// A header has up to mostHeaderRows, or more if the upper ones are too full to be notes.
const mostHeaderRows, mostFullRows = 3, 8

// layout is where a sheet keeps its table, and what its columns are for.
type layout struct {
	book   *table.Book
	sheet  int
	origin *series.Origin

	notes    []string    // the text above the header and, once it is scanned, below the table
	header   []table.Row // none if the table has no header
	firstRow int
	columns  []*column
	notation table.Notation

	timing
}

// survey works out a sheet's layout from its first rows.
func survey(book *table.Book, sheet int, origin *series.Origin) (*layout, error) {
	rows, err := firstRows(book, sheet)
	if unclear, ok := errors.AsType[*table.EncodingError](err); ok {
		q := &ChoiceError{Option: "encoding", Place: origin.String(), Reason: "its encoding is not clear"}
		for _, r := range unclear.Readings {
			q.Choices = append(q.Choices, Choice{Value: r.Encoding, Name: r.Language, Example: r.Text})
		}
		return nil, q
	} else if err != nil {
		return nil, placed(origin, err)
	}
	l := &layout{book: book, sheet: sheet, origin: origin}
	start := l.findBody(rows)
	if start < 0 {
		return nil, noHistory(origin, "it has no table of dates and demand; give a file with a row for each hour or shorter interval, or a row for each day with a column for each hour")
	}
	l.firstRow = rows[start].Number
	l.splitHeader(rows[:start])
	l.describeColumns(rows[start:])
	return l, l.findTiming()
}

func firstRows(book *table.Book, sheet int) (rows []table.Row, _ error) {
	const mostRows, mostCells = 600, 100_000
	cells := 0
	for row, err := range book.Stream(sheet) {
		if errors.Is(err, table.ErrCutShort) { // the scan will report it
			break
		} else if err != nil {
			return nil, err
		}
		row.Cells = slices.Clone(row.Cells)
		for i := range row.Cells { // or they would keep the whole file in memory
			row.Cells[i].Text = strings.Clone(row.Cells[i].Text)
		}
		if rows, cells = append(rows, row), cells+len(row.Cells); len(rows) == mostRows || cells > mostCells {
			break
		}
	}
	return rows, nil
}

// findBody returns the index of the first row of data, or -1. It goes by the
// column that has the most dates, and failing that the most numbers.
func (l *layout) findBody(rows []table.Row) int {
	for _, key := range []kind{aDate, aNumber} {
		column := l.richestIn(key, rows)
		isFilled := func(row table.Row) bool { return row.At(column).Kind != table.Blank }
		for i, row := range rows {
			if len(row.Cells) < 2 || l.kindOf(row.At(column)) != key {
				continue
			}
			// A title may have a date too, but then a header follows it.
			below := rows[i+1 : min(i+1+mostHeaderRows, len(rows))]
			if next := slices.IndexFunc(below, isFilled); next < 0 || l.kindOf(below[next].At(column)) != aWord {
				return i
			}
		}
	}
	return -1
}

// richestIn returns the first column that has about as many cells of a kind as
// any, on rows that have another figure too. It returns 0 if there is none.
func (l *layout) richestIn(key kind, rows []table.Row) int {
	counts, most := map[int]int{}, 0
	for _, row := range rows {
		var found []int
		figures := 0
		for _, cell := range row.Cells {
			kind := l.kindOf(cell)
			if kind != aWord {
				figures++
			}
			if kind == key {
				found = append(found, int(cell.Column))
			}
		}
		for _, column := range found {
			if figures > 1 || key == aDate && len(row.Cells) == 1 {
				counts[column]++
				most = max(most, counts[column])
			}
		}
	}
	first := 0
	for column, count := range counts {
		if 2*count > most && (first == 0 || column < first) {
			first = column
		}
	}
	return first
}

// splitHeader takes the rows just above the data as its header, and keeps the rest
// as notes.
func (l *layout) splitHeader(above []table.Row) {
	for _, row := range slices.Backward(above) {
		hasRoom := len(l.header) < mostHeaderRows || len(l.header) < mostFullRows && len(row.Cells) > 2
		joins := len(l.header) == 0 || hasRoom && row.Number+1 == l.header[0].Number
		if joins && !l.isNote(row) {
			l.header = slices.Insert(l.header, 0, row)
			continue
		}
		l.addNote(row)
	}
}

// isNote tells a title, or a line such as "Source: ...", from a row of the header
// that has been found so far.
func (l *layout) isNote(row table.Row) bool {
	const longestGroup = 30
	first, last := row.Cells[0], row.Cells[len(row.Cells)-1]
	if len(l.header) == 0 {
		return len(row.Cells) == 1 && first.Column == 1
	}
	return len(row.Cells) == 1 && first.Column <= l.header[0].Cells[0].Column ||
		len(row.Cells) <= 2 && (strings.HasSuffix(first.String(), ":") || utf8.RuneCountInString(last.Text) > longestGroup)
}

// fields returns how many fields the header of a CSV file has, or 0.
func (l *layout) fields() (fields int32) {
	for _, row := range l.header {
		fields = max(fields, row.Fields)
	}
	return fields
}

func (l *layout) describeColumns(body []table.Row) {
	width := 0
	for _, row := range slices.Concat(l.header, body) {
		width = max(width, int(row.Cells[len(row.Cells)-1].Column))
	}
	for number := 1; number <= width; number++ {
		c := &column{number: number, titles: l.titlesOf(number), times: map[int32]bool{}}
		c.name = strings.Join(c.titles, " ")
		l.columns = append(l.columns, c)
	}
	for _, row := range body {
		for _, cell := range row.Cells {
			l.columns[cell.Column-1].observe(l.book, cell)
			if cell.Kind == table.Text {
				l.notation |= table.NotationOf(cell.String())
			}
		}
	}
}

// titlesOf returns a column's header cells. A group's title is written once, over
// its first column, and holds for the titled columns that follow.
func (l *layout) titlesOf(number int) (titles []string) {
	for i, row := range l.header {
		cell := row.At(number)
		if cell.Kind == table.Blank && i+1 < len(l.header) && l.header[i+1].At(number).Kind != table.Blank {
			for _, left := range row.Cells {
				if int(left.Column) < number && l.header[i+1].At(int(left.Column)).Kind != table.Blank {
					cell = left
				} else if int(left.Column) < number {
					cell = table.Cell{}
				}
			}
		}
		if title := strings.Join(strings.Fields(cell.String()), " "); title != "" && !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
	}
	return titles
}
