package sheet

import (
	"strings"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/reports/document"
)

// The colours that only reports have.
const (
	ink   = "1B2733"
	grey  = "5F6B78"
	paper = "F1F4F8"
)

// Heights, in points.
const (
	rowHeight = 17
	gapHeight = 8
)

// Line heights, in font sizes. East Asian text is set in a taller font.
const (
	lineSpacing     = 1.35
	wideLineSpacing = 1.55
)

var (
	titleText   = xlsx.Style{Size: 16, Color: xlsx.Navy, Bold: true, Align: "left", Wrap: true}
	headingText = xlsx.Style{Size: 12, Color: xlsx.Navy, Bold: true, Align: "left", Wrap: true}
	bodyText    = xlsx.Style{Size: 11, Color: ink, Align: "left", Wrap: true}
	noteText    = xlsx.Style{Size: 10, Color: grey, Align: "left", Wrap: true}
	figureText  = xlsx.Style{Size: 17, Color: xlsx.Navy, Bold: true, Fill: paper, Align: "center", Sides: xlsx.White, Shrink: true}
	figureLabel = xlsx.Style{Size: 10, Color: grey, Fill: paper, Align: "center", Sides: xlsx.White, Shrink: true}
	bannerText  = map[document.Tone]xlsx.Style{
		document.Plain:   banner(xlsx.Navy, paper),
		document.Good:    banner("1E5E3A", "E3F2E8"),
		document.Caution: banner("7A4B00", "FFF0CC"),
		document.Bad:     banner("8F1D2C", "FBE4E7"),
	}

	headerCell = xlsx.Style{Size: 10, Color: xlsx.White, Bold: true, Fill: xlsx.Navy, Align: "left", Indent: 1, Wrap: true}
	bodyCell   = xlsx.Style{Size: 10, Color: ink, Align: "left", Indent: 1, Below: xlsx.Line}
	markedCell = xlsx.Style{Size: 10, Color: ink, Fill: "FDF6E3", Align: "left", Indent: 1, Below: xlsx.Line}
	totalCell  = xlsx.Style{Size: 10, Color: ink, Bold: true, Fill: paper, Align: "left", Indent: 1, Above: xlsx.Navy}
)

func banner(color, fill string) xlsx.Style {
	return xlsx.Style{Size: 11, Color: color, Bold: true, Fill: fill, Align: "left", Indent: 1, Wrap: true}
}

// widthIn returns the column width that shows text in a style on one line.
func widthIn(s xlsx.Style, text string) float64 { return textWidth(text)*scale(s) + padding(s) }

// heightIn returns the row height that shows all of text in a style, in a cell of the
// given width. Excel does not fit the height of merged cells by itself.
func heightIn(s xlsx.Style, text string, width float64) float64 {
	lines := countLines(text, (width-padding(s))/scale(s))
	spacing := lineSpacing
	if strings.ContainsFunc(text, wide) {
		spacing = wideLineSpacing
	}
	height := float64(lines)*s.Size*spacing + 3.5
	if s.Fill != "" {
		height += 4
	}
	return height
}

// scale is the width of a style's digits in column-width units, which are
// digits of the workbook's 11-point default font.
func scale(s xlsx.Style) float64 {
	if s.Bold {
		return s.Size / 10.2
	}
	return s.Size / 10.6
}

func padding(s xlsx.Style) float64 { return 1 + 1.5*float64(s.Indent) }
