package plan

import "github.com/capplan/capplan/solver/schema"

// ChangeKind says whether a cell's row is in the first case, the second or both.
type ChangeKind = schema.ChangeKind

// The kinds of change.
const (
	Added   = schema.Added
	Removed = schema.Removed
	Changed = schema.Changed
)

// DemandForm is the Column of the change between joint scenarios and independent bands.
const DemandForm = "form"

// Change is one cell that differs between two cases. A row that only one of them
// has gives a Change for each of its filled cells.
type Change struct {
	Kind   ChangeKind `json:"change"`
	Sheet  Sheet      `json:"sheet"`
	Name   string     `json:"name"` // of the row; blank for a setting
	Band   string     `json:"band"` // on Scenarios and Heat rates; on the Outlook, the year
	Column string     `json:"column"`
	Old    Value      `json:"old"`
	New    Value      `json:"new"`
}

// Changes lists the inputs that differ between two valid cases of any one model,
// as schema.Diff finds them. The list is never nil.
func Changes(before, after schema.Case) []Change {
	changes := []Change{}
	for _, c := range schema.Diff(before, after) {
		changes = append(changes, Change{c.Kind, Sheet(c.Sheet.Name), c.Name, c.Across, c.Column.Name, c.Old, c.New})
	}
	return changes
}

// Diff is Changes for one-year cases.
func Diff(before, after *Case) []Change { return Changes(before, after) }

// differ compares the sheets that have a cell for each band.
type differ struct {
	*schema.Differ
	before, after *Case
	bands         []pair
}

type pair = schema.Pair

func newDiffer(d *schema.Differ) *differ {
	return &differ{d, d.Before.(*Case), d.After.(*Case), d.Pairs(bandsSheet)}
}

func (d *differ) heatRates() {
	rate := func(c *Case, plant, band int) Value {
		if plant == Nowhere || band == Nowhere || c.Plants[plant].ByBand == nil {
			return Value{}
		}
		return c.Plants[plant].ByBand[band].value()
	}
	for _, plant := range d.Pairs(plantsSheet) {
		at := schema.Change{Name: d.Name(plantsSheet, plant)}
		for _, band := range d.bands {
			at.Kind, at.Across = kindInBand(plant, band), d.Name(bandsSheet, band)
			d.Cell(at, rateColumn, rate(d.before, plant.Before, band.Before), rate(d.after, plant.After, band.After))
		}
	}
}

// kindInBand is the kind of a cell that is there only if its row and its band are.
func kindInBand(row, band pair) ChangeKind {
	if row.Kind() == Changed {
		return band.Kind()
	}
	return row.Kind()
}
