package sheet

import (
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/reports/present"
)

const dayFormat = "yyyy-mm-dd"

// stored returns what the workbook holds for a cell: nil, a string, a float64 or a
// time in UTC.
func stored(column document.Column, cell document.Cell) any {
	keepsValues := column.IsNumeric() || column.Kind == document.DayKind
	if cell.Text != "" && (cell.Value == nil || !keepsValues) {
		return cell.Text
	}
	if moment, ok := cell.Value.(time.Time); ok {
		return moment.UTC()
	}
	return cell.Value
}

// newCell puts a stored value into a cell that spans some columns.
func newCell(value any, style xlsx.Style, span int) xlsx.Cell {
	cell := xlsx.Cell{Style: style, Span: span}
	switch v := value.(type) {
	case string:
		cell.Text = truncate(v, longestStored)
	case float64:
		cell.Number, cell.IsNumber = cutDigits(v), true
	case time.Time:
		// Excel counts days, and is right only from March 1900. An earlier time stays text.
		const daysTo1970, millisecondsInDay, march1900 = 25_569, 86_400_000, 61
		cell.Text = v.Format("2006-01-02 15:04")
		cell.Number = daysTo1970 + float64(v.UnixMilli())/millisecondsInDay
		cell.IsNumber = cell.Number >= march1900
	}
	return cell
}

// cutDigits cuts a number to the 15 digits that Excel keeps. If it were rounded to them,
// 0.12499999999999999 would show as 0.13 in a workbook and as 0.12 on a screen.
func cutDigits(v float64) float64 {
	const longest = len("1.23456789012345")
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'e', -1, 64), "e")
	size, _ := strconv.ParseFloat(digits[:min(len(digits), longest)]+"e"+exponent, 64)
	return math.Copysign(size, v)
}

// numberFormat returns the format of a stored value, in a column whose numbers
// share the given decimals.
func numberFormat(column document.Column, value any, shared int) string {
	switch v := value.(type) {
	case time.Time:
		if column.Kind == document.DayKind {
			return dayFormat
		}
		return dayFormat + " hh:mm"
	case float64:
		switch column.Kind {
		case document.PercentKind:
			return percentFormat(v)
		case document.TextKind:
			return "0"
		default:
			return xlsx.FixedFormat(column.Decimals(v, shared))
		}
	default:
		return ""
	}
}

// shown returns text as wide as what a stored value will show.
func shown(column document.Column, value any, shared int) string {
	v, isNumber := value.(float64)
	switch {
	case !isNumber:
		return column.Format(document.Cell{Value: value}, shared)
	case column.Kind == document.PercentKind:
		return ">" + present.Fixed(100*v, 1) + "%"
	default:
		return present.Fixed(v, column.Decimals(v, shared))
	}
}

func header(column document.Column) string {
	if column.Unit == "" {
		return column.Name
	}
	return column.Name + "\n(" + column.Unit + ")"
}

// aligned sets a column of words to the left and one of numbers to the right.
func aligned(column document.Column, style xlsx.Style) xlsx.Style {
	if !column.IsNumeric() {
		return style
	}
	style.Align = "right"
	if style.Format != "" {
		// LibreOffice drops the right indent of some numbers, so they get a
		// blank as wide as a W from their format instead.
		style.Indent, style.Format = 0, strings.ReplaceAll(style.Format, ";", "_W;")+"_W"
	}
	return style
}

// percentFormat reads as present.Percent does near 0% and 100%.
func percentFormat(p float64) string {
	if p >= 0 && p <= 1 {
		switch present.Percent(p)[0] {
		case '<':
			return `[<0.001]"<0.1%";0.0%`
		case '>':
			return `[>0.999]">99.9%";0.0%`
		}
	}
	return "0.0%"
}

// scaledFormat returns a short number format for values of about v: 1.93 bn.
func scaledFormat(v float64, significant int) string {
	factor, word := present.LargeScale(v)
	suffix := map[string]string{"million": `,," m"`, "billion": `,,," bn"`, "trillion": `,,,," tn"`}[word]
	return xlsx.FixedFormat(present.Decimals(v/factor, significant)) + suffix
}

// axisFormat returns a format with enough digits to tell an axis's ticks apart.
func axisFormat(low, high float64) string {
	largest, significant := max(high, -low), 2
	if high > low {
		significant += max(0, int(math.Floor(math.Log10(largest))-math.Floor(math.Log10(high-low))))
	}
	return scaledFormat(largest, significant)
}
