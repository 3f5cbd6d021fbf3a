package xlsx

import (
	"maps"
	"slices"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
)

// Mark draws attention to a cell.
type Mark struct {
	Cell string // such as C2
	Fill string // its new colour; blank keeps its look
	Note string // goes above any note that it has
}

// Mark colours cells of a worksheet, and attaches notes to them. It does nothing
// if there is no such worksheet.
func (b *Book) Mark(sheet string, marks []Mark) {
	l := b.sheetLink(sheet)
	if l.kind != "worksheet" || len(marks) == 0 {
		return
	}
	b.addNotes(l.target, b.index(sheet), marks)
	fills := map[string]string{}
	for _, mark := range marks {
		if mark.Fill != "" {
			fills[mark.Cell] = mark.Fill
		}
	}
	b.refill(l.target, fills)
}

// Unmark undoes the marks that had any of the given notes, wherever their cells
// have moved since. The cells are left without a fill.
func (b *Book) Unmark(notes []string) {
	for i, tab := range b.tabs() {
		sheetPart := b.sheetLink(attr(tab, "name")).target
		if b.part(sheetPart) == nil || b.linkTo(sheetPart, "comments").target == "" {
			continue
		}
		fills := map[string]string{}
		for cell := range b.removeNotes(sheetPart, i, notes) {
			fills[cell] = ""
		}
		b.refill(sheetPart, fills)
	}
}

// refill changes the fills of cells, by their addresses.
func (b *Book) refill(sheetPart string, fills map[string]string) {
	if len(fills) == 0 {
		return
	}
	byRow := map[int][]string{}
	for _, address := range slices.Sorted(maps.Keys(fills)) {
		_, row := table.SplitAddress(address)
		byRow[row] = append(byRow[row], address)
	}
	b.editRows(sheetPart, func(number int, _ []byte) bool { return byRow[number] != nil }, func(row *etree.Element) {
		for _, address := range byRow[intAttr(row, "r")] {
			cell := cellAt(b.root(sheetPart), row, address)
			set(cell, "s", b.highlighted(intAttr(cell, "s"), fills[address]))
		}
	})
}

// cellAt returns a cell of a row. If it is not stored, it is added with the
// style in which it was shown: that of its row, or else that of its column.
func cellAt(sheet, row *etree.Element, address string) *etree.Element {
	column, _ := table.SplitAddress(address)
	place := 0
	for _, cell := range row.SelectElements("c") {
		if at, _ := table.SplitAddress(attr(cell, "r")); at == column {
			return cell
		} else if at < column {
			place = cell.Index() + 1
		}
	}
	cell := add(row, "c", "r", address)
	for _, columns := range sheet.FindElements("cols/col") {
		if intAttr(columns, "min") <= column && column <= intAttr(columns, "max") {
			set(cell, "s", attr(columns, "style"))
		}
	}
	if custom := attr(row, "customFormat"); custom == "1" || custom == "true" {
		set(cell, "s", attr(row, "s"))
	}
	row.RemoveAttr("spans")
	row.RemoveChild(cell)
	row.InsertChildAt(place, cell)
	return cell
}
