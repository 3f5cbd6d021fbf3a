package sheet

import (
	"math"
	"slices"
	"strings"

	"github.com/capplan/capplan/importer/xlsx"
	"github.com/capplan/capplan/reports/document"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

const (
	maxLabelLength = 28   // of a category or a legend entry
	crowded        = 30   // more upright bars than this touch, and only ten are named
	labelRoom      = 1.25 // the value axis runs this far past the longest bar, for its label
)

// scaleValues sets the range, format and title of the value axis.
func (ch *chart) scaleValues(d *drawing) {
	low, high := ch.extent(func(s document.Series) []float64 { return s.Y })
	d.YTitle = ch.Y.Label()
	switch {
	case d.Labelled: // It has no value axis to give the unit.
		d.Title, d.YTitle = document.Text(d.Title).In(ch.Y.Unit).Label(), ""
	case ch.Y.Name == ch.Title:
		d.YTitle = ch.Y.Unit
	}
	if (!d.Lines || ch.FromZero) && low >= 0 { // Left to itself, Excel starts bars of similar length well above zero.
		low = 0
		d.Min = plan.Some(0)
	}
	if ch.floor > 0 {
		low = ch.floor
		d.Min, d.YTitle = plan.Some(ch.floor), strings.TrimSpace(d.YTitle+" (axis cut)")
	}
	d.ValueFormat = axisFormat(low, high)
	if ch.Y.Kind == document.PercentKind {
		d.ValueFormat, d.Min = "0%", plan.Some(min(0, low))
		d.Max = max(1, high)
	}
	if ch.Top > 0 {
		unit := document.AxisStep(ch.Top, 10)
		d.Max = unit * math.Ceil(ch.Top/unit)
	}
	if d.Labelled {
		d.Max = max(d.Max, high) * labelRoom
	}
}

// floorUnder returns a round value at which to start a waterfall's axis, so that its
// changes can be seen beside totals that dwarf them. It is zero if they do not.
func floorUnder(levels []float64) float64 {
	lowest := slices.Min(levels)
	spread := slices.Max(levels) - lowest
	if spread <= 0 || lowest < 3*spread {
		return 0
	}
	unit := math.Pow10(int(math.Floor(math.Log10(spread))))
	return math.Floor((lowest-spread)/unit) * unit
}

// scaleX sets the range, format and title of the other axis.
func (ch *chart) scaleX(d *drawing) {
	if d.Bars {
		if !d.Level {
			ch.thinLabels(d)
		}
		return
	}
	low, high := ch.extent(ch.XOf)
	d.XTitle, d.XFormat = Shorten(ch.X.Label(), 80), axisFormat(low, high)
	switch {
	case d.Steps:
		d.XFormat, d.XUnit = xlsx.FixedFormat(0), int(document.AxisStep(max(high, 10), 10))
	case ch.Tight && low < high:
		d.XRange = []float64{low, high}
	}
}

// thinLabels names only some of the upright bars, if there is no room for all. Names
// as short as a year stay level.
func (ch *chart) thinLabels(d *drawing) {
	const yearWidth, besideBars = 5.5, 10 // in digits: a year with its gap, and the value axis
	bars, room := len(ch.Categories), ch.frame.width-besideBars
	if d.Legend == "r" {
		room -= maxLabelLength
	}
	if bars > crowded {
		d.XUnit, d.GapWidth, d.Slanted = (bars+9)/10, 0, true
	}
	if !slices.ContainsFunc(ch.Categories, func(name string) bool { return xlsx.TextWidth(name) >= yearWidth }) {
		d.XUnit, d.Slanted = int(math.Ceil(float64(bars)*yearWidth/max(room, yearWidth))), false
		d.GapWidth = max(d.GapWidth, 20)
	}
}

// extent returns the range of some numbers of each series, or zeros if there are none.
func (ch *chart) extent(numbers func(document.Series) []float64) (low, high float64) {
	all := slices.DeleteFunc(slices.Concat(list.Map(ch.Series, numbers)...), math.IsNaN)
	if len(all) == 0 {
		return 0, 0
	}
	return slices.Min(all), slices.Max(all)
}

// label shortens a name for a chart's axis or legend. It keeps the end, where
// long names tend to differ.
func label(name string) string {
	const kept = 5
	name = Shorten(name, len(name))
	if xlsx.TextWidth(name) <= maxLabelLength {
		return name
	}
	runes := []rune(name)
	tail := "…" + string(runes[len(runes)-kept:])
	head := runes[:min(len(runes)-kept, 2*maxLabelLength)]
	for xlsx.TextWidth(string(head)+tail) > maxLabelLength {
		head = head[:len(head)-1]
	}
	return string(head) + tail
}
