package sheet

import (
	"cmp"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The palette.
const (
	ink   = "1B2733"
	navy  = "1F3A5F"
	grey  = "5F6B78"
	rule  = "D9DEE4"
	paper = "F1F4F8"
	white = "FFFFFF"
)

// Sizes, in points.
const (
	fontSize     = 10
	rowHeight    = 17
	gapHeight    = 8
	maxRowHeight = excelize.MaxRowHeight
)

// Line heights, in font sizes. East Asian text is set in a taller font.
const (
	lineSpacing     = 1.35
	wideLineSpacing = 1.55
)

const fontFamily = "Calibri"

// style is the look of a cell. It is comparable, so that each look is
// registered once: Excel allows only so many.
type style struct {
	size        float64 // 0: fontSize
	bold        bool
	color, fill string
	align       string
	indent      int
	wrap        bool
	shrink      bool
	below       string // colour of the line under the cell
	above       string
	sides       string
	format      string
}

var (
	titleText   = style{size: 16, bold: true, color: navy, wrap: true}
	headingText = style{size: 12, bold: true, color: navy, wrap: true}
	bodyText    = style{size: 11, wrap: true}
	noteText    = style{color: grey, wrap: true}
	figureText  = style{size: 17, bold: true, color: navy, fill: paper, align: "center", sides: white, shrink: true}
	figureLabel = style{color: grey, fill: paper, align: "center", sides: white, shrink: true}
	bannerText  = map[Tone]style{
		Good:    {size: 11, bold: true, color: "1E5E3A", fill: "E3F2E8", indent: 1, wrap: true},
		Caution: {size: 11, bold: true, color: "7A4B00", fill: "FFF0CC", indent: 1, wrap: true},
		Bad:     {size: 11, bold: true, color: "8F1D2C", fill: "FBE4E7", indent: 1, wrap: true},
	}

	headerCell = style{bold: true, color: white, fill: navy, indent: 1, wrap: true}
	bodyCell   = style{below: rule, indent: 1}
	markedCell = style{below: rule, indent: 1, fill: "FDF6E3"}
	totalCell  = style{bold: true, fill: paper, above: navy, indent: 1}
)

func (s style) points() float64 { return cmp.Or(s.size, fontSize) }

// width returns the column width that shows text on one line.
func (s style) width(text string) float64 { return textWidth(text)*s.scale() + s.padding() }

// height returns the row height that shows all of text in a cell of the given
// width. Excel does not fit the height of merged cells by itself.
func (s style) height(text string, width float64) float64 {
	lines := countLines(text, (width-s.padding())/s.scale())
	spacing := lineSpacing
	if strings.ContainsFunc(text, wide) {
		spacing = wideLineSpacing
	}
	height := float64(lines)*s.points()*spacing + 3.5
	if s.fill != "" {
		height += 4
	}
	return min(height, maxRowHeight)
}

// scale is the width of this style's digits in column-width units, which are
// digits of the workbook's 11-point default font.
func (s style) scale() float64 {
	if s.bold {
		return s.points() / 10.2
	}
	return s.points() / 10.6
}

func (s style) padding() float64 { return 1 + 1.5*float64(s.indent) }

type styles struct {
	file *excelize.File
	ids  map[style]int
}

func newStyles(file *excelize.File) *styles { return &styles{file, map[style]int{}} }

func (all *styles) id(s style) (int, error) {
	if id, ok := all.ids[s]; ok {
		return id, nil
	}
	id, err := all.file.NewStyle(s.excel())
	all.ids[s] = id
	return id, err
}

func (s style) excel() *excelize.Style {
	out := &excelize.Style{
		Font: &excelize.Font{Family: fontFamily, Size: s.points(), Bold: s.bold, Color: cmp.Or(s.color, ink)},
		Alignment: &excelize.Alignment{
			Horizontal: cmp.Or(s.align, "left"), Vertical: "center",
			Indent: s.indent, WrapText: s.wrap, ShrinkToFit: s.shrink,
		},
	}
	if s.fill != "" {
		out.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{s.fill}}
	}
	const thin, thick = 1, 5
	for _, border := range []excelize.Border{
		{Type: "left", Color: s.sides, Style: thick}, {Type: "right", Color: s.sides, Style: thick},
		{Type: "top", Color: s.above, Style: thin}, {Type: "bottom", Color: s.below, Style: thin},
	} {
		if border.Color != "" {
			out.Border = append(out.Border, border)
		}
	}
	if s.format != "" {
		out.CustomNumFmt = &s.format
	}
	return out
}
