package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"strconv"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
)

// editRows passes the rows of a worksheet that are wanted to edit, in order, and
// leaves the others as they are. Only one row at a time is a tree, so a sheet may
// be of any size. Each row that is edited, and each of its cells, states its address.
func (b *Book) editRows(sheetPart string, wanted func(number int, content []byte) bool, edit func(row *etree.Element)) {
	if b.root(sheetPart); b.err != nil {
		return
	}
	p := b.part(sheetPart)
	var edited bytes.Buffer
	in := xml.NewDecoder(bytes.NewReader(p.rows))
	for number := 0; b.err == nil; {
		from := in.InputOffset()
		token, err := in.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		b.check(err)
		start, isRow := token.(xml.StartElement)
		if isRow {
			number = rowNumber(start, number)
			b.check(in.Skip())
		}
		content := p.rows[from:in.InputOffset()]
		if isRow && b.err == nil && wanted(number, content) {
			content = b.editRow(number, content, edit)
		}
		edited.Write(content)
	}
	p.rows = edited.Bytes()
}

// rowNumber returns the number that a row states, or else the next.
func rowNumber(row xml.StartElement, previous int) int {
	for _, a := range row.Attr {
		if number, err := strconv.Atoi(a.Value); a.Name.Local == "r" && err == nil {
			return number
		}
	}
	return previous + 1
}

func (b *Book) editRow(number int, content []byte, edit func(row *etree.Element)) []byte {
	tree, err := parse(content)
	if err != nil {
		b.check(err)
		return nil
	}
	row, column := set(tree.Root(), "r", number), 0
	for _, cell := range row.SelectElements("c") {
		stated, _ := table.SplitAddress(attr(cell, "r"))
		column = max(column+1, stated)
		set(cell, "r", table.Address(column, number))
	}
	edit(row)
	return serialize(tree)
}

// setValue gives a cell a plain value in place of what it holds.
func setValue(cell *etree.Element, value table.Cell) {
	for _, e := range cell.ChildElements() {
		remove(e)
	}
	for _, name := range []string{"t", "cm", "vm"} {
		cell.RemoveAttr(name)
	}
	switch value.Kind {
	case table.Blank:
	case table.Number, table.Date:
		add(cell, "v").SetText(formatNumber(value.Number))
	default:
		addText(add(set(cell, "t", "inlineStr"), "is"), value.Text)
	}
}

// formatNumber keeps every bit of a number. Like Excel, it uses an exponent only for
// one that is very large or very small.
func formatNumber(number float64) string {
	if size := math.Abs(number); size >= 1e21 || size < 1e-9 {
		return strconv.FormatFloat(number, 'G', -1, 64)
	}
	return strconv.FormatFloat(number, 'f', -1, 64)
}
