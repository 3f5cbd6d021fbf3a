package sheet

import (
	"math"
	"strings"

	"github.com/capplan/capplan/reports/present"
)

// Amount is a named quantity in a Waterfall.
type Amount struct {
	Name  string
	Value float64
}

// Waterfall returns a chart that walks from a first cost, through changes, to
// the cost they lead to. Each bar has its amount under its name.
//
// A change floats on an invisible base. Excel stacks the two sides of zero
// apart, so the part of a change that lies below zero is a series of its own.
func Waterfall(title, unit string, first Amount, changes []Amount, lastName string) *Chart {
	const rise, fall = present.NewPlantColor, present.Color("#4C9A6A")
	t := NewTable(Text("Step"), Money("Base", ""), Money("Total", ""), Money("Increase", ""), Money("Decrease", ""),
		Money("Increase below zero", ""), Money("Decrease below zero", ""))
	step := func(name, sign string, v float64) string {
		return Label(name) + "\n" + sign + present.RoundMoney(v, "")
	}

	t.Row(step(first.Name, "", first.Value), nil, first.Value)
	level, lowest, highest := first.Value, first.Value, first.Value
	for _, change := range changes {
		low, high := min(level, level+change.Value), max(level, level+change.Value)
		base := max(low, 0) + min(high, 0)
		above, below := unlessZero(max(high, 0)-max(low, 0)), unlessZero(min(low, 0)-min(high, 0))
		if change.Value >= 0 {
			t.Row(step(change.Name, "+", change.Value), base, nil, above, nil, below)
		} else {
			t.Row(step(change.Name, "", change.Value), base, nil, nil, above, nil, below)
		}
		level, lowest, highest = level+change.Value, min(lowest, low), max(highest, high)
	}
	t.Row(step(lastName, "", level), nil, level)

	chart := Columns(title, t, 0, Series{Column: 1}, Series{Column: 2, Color: present.FleetColor},
		Series{Column: 3, Color: rise}, Series{Column: 4, Color: fall},
		Series{Column: 5, Color: rise, unlisted: true}, Series{Column: 6, Color: fall, unlisted: true})
	chart.Stacked, chart.YTitle = true, unit
	if chart.floor = floorBelow(lowest, highest); chart.floor > 0 {
		chart.YTitle = strings.TrimSpace(unit + " (axis cut)")
	}
	return chart
}

// floorBelow returns a round value at which to start the axis, so that changes
// between lowest and highest can be seen beside totals that dwarf them.
func floorBelow(lowest, highest float64) float64 {
	spread := highest - lowest
	if spread <= 0 || lowest < 3*spread {
		return 0
	}
	unit := math.Pow10(int(math.Floor(math.Log10(spread))))
	return math.Floor((lowest-spread)/unit) * unit
}

func unlessZero(v float64) any {
	if v == 0 {
		return nil
	}
	return v
}
