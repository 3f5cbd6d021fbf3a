package form

import (
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/solver/schema"
)

// The fills of cells that need attention.
const (
	ProblemFill = "FFC7CE"
	WarningFill = "FFEB9C"
)

const headerHeight = 22

var (
	plainText   = xlsx.Style{Align: "left", Indent: 1, Below: xlsx.Line, Format: "@"}
	wrappedText = xlsx.Style{Align: "left", Indent: 1, Below: xlsx.Line, Wrap: true}
	darkHeader  = xlsx.Style{Align: "left", Indent: 1, Color: xlsx.White, Fill: xlsx.Navy, Bold: true}
	paleHeader  = xlsx.Style{Align: "left", Indent: 1, Color: xlsx.Navy, Fill: "D9E2F3"}
)

// headerCell is dark over what is required, and pale over the rest.
func headerCell(text string, required bool) xlsx.Cell {
	if required {
		return xlsx.Cell{Text: text, Style: darkHeader}
	}
	return xlsx.Cell{Text: text, Style: paleHeader}
}

// anyDecimals stands for more decimals than a fixed format should show.
const anyDecimals = 7

// bodyStyle shows the figures of a column, none of which has more than the given decimals.
func bodyStyle(column *schema.Column, decimals int) xlsx.Style {
	style := xlsx.Style{Align: "right", Below: xlsx.Line}
	switch {
	case !column.Numeric():
		return plainText
	case column.Unit.IsWhole():
	case column.Unit == schema.UnitRate:
		style.Format = "0.0###%" // so that Excel takes a typed 7 for 7%
	case decimals == 0 || column.Unit == schema.UnitOfRow:
		// Thousands get separators, but a 0.5 typed later is not shown as 1.
		style.Format = "[>=1000]#,##0;General"
	case decimals < anyDecimals:
		style.Format = xlsx.FixedFormat(decimals)
	case column.Unit.IsFraction():
		// A twelfth is shown as 0.083333, and a remote chance never as zero.
		style.Format = "[=0]0.000000;[<0.0001]0.00E+00;0.000000"
	}
	return style
}

// unusedStyle is for a column's empty cells. It keeps a name typed there as 001 text.
func unusedStyle(column *schema.Column) xlsx.Style {
	style := bodyStyle(column, 0)
	style.Below = ""
	return style
}

// extent is the most that any cell of a column has to show.
type extent struct {
	text, decimals int
	largest        float64
}

func measure(content schema.Table) []extent {
	extents := make([]extent, len(content.Columns))
	for row := range content.Rows {
		for i, value := range row {
			e := &extents[i]
			e.text = max(e.text, runewidth.StringWidth(value.Text))
			e.largest = max(e.largest, value.Number.Value)
			if e.decimals < anyDecimals {
				e.decimals = max(e.decimals, decimalsOf(value))
			}
		}
	}
	return extents
}

func (e extent) width(column *schema.Column) float64 {
	const padding, widest = 4, 50
	narrowest := 18
	if column.Numeric() {
		narrowest = 12
	}
	digits := len(fmt.Sprintf("%.0f", e.largest))
	need := max(runewidth.StringWidth(column.Name), e.text, digits+digits/3+1+e.decimals) + padding
	return float64(min(max(need, narrowest), widest))
}

func decimalsOf(value schema.Value) int {
	if !value.Number.Set {
		return 0
	}
	_, fraction, _ := strings.Cut(value.String(), ".")
	return min(len(fraction), anyDecimals)
}
