package xlsx

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/beevik/etree"
)

// Graft copies every sheet of another workbook, with its charts, in place of any
// that has its name or else after the others, and shows the first. That workbook
// must be as plain as a report: no tables, and no names but those of its sheets.
func (b *Book) Graft(from *Book) {
	styles := map[int]int{0: 0}
	restyle := func(e *etree.Element, name string) {
		id := intAttr(e, name)
		if _, found := styles[id]; !found {
			styles[id] = b.copyStyle(from, id)
		}
		if id != 0 {
			set(e, name, styles[id])
		}
	}
	var texts []*etree.Element
	if shared := from.linkTo(from.main, "sharedStrings").target; shared != "" {
		texts = from.root(shared).SelectElements("si")
	}
	for i, tab := range from.tabs() {
		name := attr(tab, "name")
		source := from.sheetLink(name).target
		target := b.putSheet(name, from.read(source))
		b.copyLinks(from, source, target)
		for _, column := range b.root(target).FindElements("cols/col") {
			restyle(column, "style")
		}
		b.editRows(target, func(int, []byte) bool { return true }, func(row *etree.Element) {
			restyle(row, "s")
			for _, cell := range row.SelectElements("c") {
				restyle(cell, "s")
				b.check(inlineText(cell, texts))
			}
		})
		for _, defined := range from.names() {
			if attr(defined, "localSheetId") == fmt.Sprint(i) {
				set(b.define(name, attr(defined, "name"), defined.Text()), "hidden", attr(defined, "hidden"))
			}
		}
	}
	if b.check(from.err); b.err == nil && len(from.tabs()) > 0 {
		b.Show(attr(from.tabs()[0], "name"))
	}
}

// inlineText moves a cell's text from its workbook's shared strings into the cell.
func inlineText(cell *etree.Element, texts []*etree.Element) error {
	if attr(cell, "t") != "s" {
		return nil
	}
	value := child(cell, "v")
	i, err := strconv.Atoi(value.Text())
	if err != nil || i < 0 || i >= len(texts) {
		return errors.New("the text of a cell is missing")
	}
	remove(value)
	text := texts[i].Copy()
	text.Tag = "is"
	adopt(set(cell, "t", "inlineStr"), text)
	return nil
}

// copyLinks gives target copies of the parts that source links to, under the same ids.
func (b *Book) copyLinks(from *Book, source, target string) {
	links := from.links(source)
	if len(links) == 0 {
		return
	}
	for _, l := range links {
		copied := b.create(l.target, attr(from.override(l.target), "ContentType"), from.read(l.target))
		b.copyLinks(from, l.target, copied)
		set(l.Element, "Target", relative(target, copied))
	}
	b.put(linksPart(target), from.read(linksPart(source)))
}
