package sheet

import (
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
