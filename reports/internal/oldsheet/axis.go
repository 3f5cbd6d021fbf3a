package sheet

import (
	"math"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

const (
	maxLabelLength = 28   // of a category or a legend entry
	crowded        = 30   // more upright bars than this touch, and only ten are named
	labelRoom      = 1.25 // the value axis runs this far past the longest bar, for its label
)

func (ch *Chart) scaleAxes(d *drawing) {
	columns := make([]int, len(ch.series))
	for i, series := range ch.series {
		columns[i] = series.Column
	}
	low, high := ch.extent(columns...)
	if !d.Lines && low >= 0 { // left to itself, Excel starts bars of similar length well above zero
		low, d.Min = ch.floor, plan.Some(ch.floor)
	}
	d.ValueFormat = axisFormat(low, high)
	if ch.table.columns[columns[0]].kind == percentKind {
		d.ValueFormat, d.Min, d.Max = "0%", plan.Some(min(0, low)), max(1, high)
	}
	if d.Labelled {
		d.Max = max(d.Max, high) * labelRoom
	}

	low, high = ch.extent(ch.categories)
	d.XFormat = axisFormat(low, high)
	if rows := ch.table.Len(); ch.kind == columnChart && rows > crowded {
		d.XUnit, d.GapWidth = (rows+9)/10, 0
	}
	if d.Steps {
		d.XFormat, d.XUnit = fixedFormat(0), tickUnit(high)
	}
}

// extent returns the range of the numbers in some columns, or zeros if they have none.
func (ch *Chart) extent(columns ...int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, row := range ch.table.rows {
		for _, column := range columns {
			if v, ok := row.cells[column].(float64); ok {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	if low > high {
		return 0, 0
	}
	return low, high
}

// axisFormat returns a format with enough digits to tell an axis's ticks apart.
func axisFormat(low, high float64) string {
	largest, significant := max(high, -low), 2
	if high > low {
		significant += max(0, int(math.Floor(math.Log10(largest))-math.Floor(math.Log10(high-low))))
	}
	return scaledFormat(largest, significant)
}

// Label shortens a name for a chart's axis or legend. It keeps the end, where
// long names tend to differ.
func Label(name string) string {
	const kept = 5
	name = Shorten(name, len(name))
	if textWidth(name) <= maxLabelLength {
		return name
	}
	runes := []rune(name)
	tail := "…" + string(runes[len(runes)-kept:])
	head := runes[:min(len(runes)-kept, 2*maxLabelLength)]
	for textWidth(string(head)+tail) > maxLabelLength {
		head = head[:len(head)-1]
	}
	return string(head) + tail
}

// scaledFormat returns a short number format for values of about v: 1.93 bn.
func scaledFormat(v float64, significant int) string {
	factor, word := present.Scale(v)
	if factor < 1e6 {
		return fixedFormat(present.Decimals(v, significant))
	}
	suffix := map[string]string{"million": `,," m"`, "billion": `,,," bn"`, "trillion": `,,,," tn"`}[word]
	return fixedFormat(present.Decimals(v/factor, significant)) + suffix
}

// tickUnit returns a round whole number that cuts an axis into ten parts or fewer.
func tickUnit(length float64) int {
	power := math.Pow10(int(math.Log10(max(length/10, 1))))
	for _, step := range []float64{1, 2, 5} {
		if length <= 10*step*power {
			return int(step * power)
		}
	}
	return int(10 * power)
}
