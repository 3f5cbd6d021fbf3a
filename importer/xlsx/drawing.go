package xlsx

import (
	"fmt"
	"html"
)

// Anchor is a point on the upper edge of a cell.
type Anchor struct {
	Column, Row int // counted from 1
	Pixels      int // from the cell's left edge
}

func (a Anchor) xml() string {
	const emusInAPixel = 9525
	return fmt.Sprintf("<col>%d</col><colOff>%d</colOff><row>%d</row><rowOff>0</rowOff>", a.Column-1, a.Pixels*emusInAPixel, a.Row-1)
}

const (
	drawingSpace = "http://schemas.openxmlformats.org/drawingml/2006"
	blankDrawing = declaration + `<wsDr xmlns="` + drawingSpace + `/spreadsheetDrawing" xmlns:a="` + drawingSpace + `/main"` +
		` xmlns:c="` + drawingSpace + `/chart" xmlns:r="` + linkSpace + `"/>`
	chartFrame = `<twoCellAnchor><from>%s</from><to>%s</to><graphicFrame macro="">` +
		`<nvGraphicFramePr><cNvPr id="%d" name="Chart %[3]d" descr="%s"/><cNvGraphicFramePr/></nvGraphicFramePr>` +
		`<xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm>` +
		`<a:graphic><a:graphicData uri="` + drawingSpace + `/chart"><c:chart r:id="%s"/></a:graphicData></a:graphic>` +
		`</graphicFrame><clientData/></twoCellAnchor>`
)

// AddChart places a DrawingML chart part between two corners. Its description is
// for a reader who cannot see it.
func (s *Sheet) AddChart(content []byte, description string, topLeft, bottomRight Anchor) {
	const types = "application/vnd.openxmlformats-officedocument."
	b := s.book
	drawing := b.linkTo(s.part.name, "drawing").target
	if drawing == "" {
		drawing = b.create("xl/drawings/drawing1.xml", types+"drawing+xml", []byte(blankDrawing))
		setLink(s.root, child(s.root, "drawing"), b.addLink(s.part.name, "drawing", drawing))
	}
	link := b.addLink(drawing, "chart", b.create("xl/charts/chart1.xml", types+"drawingml.chart+xml", content))
	id := len(b.links(drawing)) + 1 // Excel numbers the shapes of a drawing from 2
	frame, err := parse(fmt.Appendf(nil, chartFrame, topLeft.xml(), bottomRight.xml(), id, html.EscapeString(description), link))
	if err != nil {
		b.check(err)
		return
	}
	b.root(drawing).AddChild(frame.Root())
}
