package xlsx

import (
	"bytes"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"github.com/capplan/capplan/importer/table"
)

// addNotes attaches the notes of marks to the worksheet at a place among the tabs.
// A note is its text in the sheet's comments part, and a box in its VML drawing.
func (b *Book) addNotes(sheetPart string, index int, marks []Mark) {
	if b.linkTo(sheetPart, "comments").target == "" {
		b.addLink(sheetPart, "comments", b.create("xl/comments1.xml", typePrefix+"comments+xml", emptyPart("comments")))
	}
	comments := b.root(b.linkTo(sheetPart, "comments").target)
	authors, list := child(comments, "authors"), child(comments, "commentList")
	authorID := slices.IndexFunc(authors.ChildElements(), func(e *etree.Element) bool { return e.Text() == author })
	if authorID < 0 {
		authorID = len(authors.ChildElements())
		add(authors, "author").SetText(author)
	}
	byCell := map[string]*etree.Element{}
	for _, comment := range list.ChildElements() {
		byCell[attr(comment, "ref")] = comment
	}
	texts := map[string]string{}
	for _, mark := range marks {
		if byCell[mark.Cell] == nil {
			byCell[mark.Cell] = add(list, "comment", "ref", mark.Cell, "authorId", authorID)
		}
		texts[mark.Cell] = prepend(child(byCell[mark.Cell], "text"), mark.Note)
	}
	b.fitBoxes(sheetPart, index, texts)
}

// removeNotes takes the given lines out of a worksheet's notes, and drops a note
// that has no others. It returns what is left of each note that it changed.
func (b *Book) removeNotes(sheetPart string, index int, lines []string) map[string]string {
	texts := map[string]string{}
	for _, comment := range b.root(b.linkTo(sheetPart, "comments").target).FindElements("commentList/comment") {
		left, changed := "", false
		for _, run := range comment.FindElements(".//t") {
			all := strings.Split(run.Text(), "\n")
			kept := slices.DeleteFunc(slices.Clone(all), func(line string) bool { return line != "" && slices.Contains(lines, line) })
			if len(kept) < len(all) {
				changed = true
				run.SetText(strings.TrimLeft(strings.Join(kept, "\n"), "\n"))
			}
			left += run.Text()
		}
		if changed {
			texts[attr(comment, "ref")] = left
		}
		if changed && left == "" {
			remove(comment)
		}
	}
	if len(texts) > 0 {
		b.fitBoxes(sheetPart, index, texts)
	}
	return texts
}

// prepend puts a paragraph above the rich text of a note, unless it is there
// already, and returns the whole as plain text.
func prepend(text *etree.Element, paragraph string) string {
	if plain := text.SelectElement("t"); plain != nil && text.SelectElement("r") == nil {
		remove(plain)
		add(text, "r").AddChild(plain) // Excel itself writes a note as runs
	}
	runs := slices.Concat(text.FindElements("t"), text.FindElements("r/t"))
	earlier := ""
	for _, run := range runs {
		earlier += run.Text()
	}
	switch {
	case len(runs) == 0:
		addText(add(text, "r"), paragraph)
	case strings.Contains(earlier, paragraph):
		return earlier
	default:
		paragraph += "\n\n"
		set(runs[0], "xml:space", "preserve").SetText(encode(paragraph) + runs[0].Text())
	}
	return paragraph + earlier
}

const (
	vmlSpaces = `xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:x="urn:schemas-microsoft-com:office:excel"`
	vmlBlank  = `<xml ` + vmlSpaces + `><o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="%d"/></o:shapelayout></xml>`
	vmlType   = `<v:shapetype ` + vmlSpaces + ` id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">` +
		`<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>`
	vmlBox = `<v:shape ` + vmlSpaces + ` id="_x0000_s%d" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto"` +
		` style="position:absolute;margin-left:60pt;margin-top:2pt;width:240pt;height:%dpt;z-index:1;visibility:hidden">` +
		`<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/><v:path o:connecttype="none"/>` +
		`<v:textbox style="mso-direction-alt:auto"><div style="text-align:left"></div></v:textbox>` +
		`<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>` +
		`<x:Row>%d</x:Row><x:Column>%d</x:Column></x:ClientData></v:shape>`
)

var (
	vmlShape   = regexp.MustCompile(`(?s)<(?:\w+:)?shape\s[^>]*[^/]>.*?</(?:\w+:)?shape>`)
	vmlNote    = regexp.MustCompile(`(?s)ObjectType=.Note.*Row>\s*(\d+).*Column>\s*(\d+)`)
	vmlShapeID = regexp.MustCompile(`_x0000_s(\d+)`)
)

// fitBoxes gives each of some cells a box that fits the text of its note, or none
// for a blank, in place of any that it had. The drawing is edited as text, since
// Excel's is not always well-formed XML.
func (b *Book) fitBoxes(sheetPart string, index int, texts map[string]string) {
	// A picture in the print header has a drawing of the same kind, so the
	// drawing of the notes is the one that the sheet names for them.
	sheet := b.root(sheetPart)
	name := b.linkTo(sheetPart, attr(sheet.SelectElement("legacyDrawing"), "id")).target
	if b.part(name) == nil {
		name = b.create("xl/drawings/vmlDrawing1.vml", "application/vnd.openxmlformats-officedocument.vmlDrawing", fmt.Appendf(nil, vmlBlank, index+1))
		setLink(sheet, child(sheet, "legacyDrawing"), b.addLink(sheetPart, "vmlDrawing", name))
	}
	drawing := b.read(name)
	id := 0
	for _, match := range vmlShapeID.FindAllSubmatch(drawing, -1) {
		taken, _ := strconv.Atoi(string(match[1]))
		id = max(id, taken)
	}
	if id == 0 {
		id = 1024 * (index + 1) // each drawing numbers its shapes in a block of its own
	}
	var boxes []byte
	if !bytes.Contains(drawing, []byte(`id="_x0000_t202"`)) {
		boxes = []byte(vmlType)
	}
	replaced := map[string]bool{}
	for i, cell := range slices.Sorted(maps.Keys(texts)) {
		const charactersInLine, pointsInLine = 42, 14
		lines := 2 + strings.Count(texts[cell], "\n") + len(texts[cell])/charactersInLine
		column, row := table.SplitAddress(cell)
		if texts[cell] != "" {
			boxes = fmt.Appendf(boxes, vmlBox, id+1+i, lines*pointsInLine, row-1, column-1)
		}
		replaced[fmt.Sprint(row-1, column-1)] = true
	}
	drawing = vmlShape.ReplaceAllFunc(drawing, func(shape []byte) []byte {
		if at := vmlNote.FindSubmatch(shape); at != nil && replaced[string(at[1])+" "+string(at[2])] {
			return nil
		}
		return shape
	})
	end := bytes.LastIndex(drawing, []byte("</xml>"))
	if end < 0 {
		b.check(fmt.Errorf("its part %q does not end", name))
		return
	}
	b.put(name, slices.Concat(drawing[:end], boxes, drawing[end:]))
}
