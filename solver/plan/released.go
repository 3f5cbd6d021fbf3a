package plan

import (
	"cmp"
	"iter"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// This file and released_edit.go keep the names under which package schema's
// workings were first released, in terms of one-year cases.

type (
	// Optional is a number that may be blank. The zero value is blank.
	Optional = schema.Optional
	// Value is the content of a cell: text, a number, or a blank.
	Value = schema.Value
	// Unit is what a column's numbers measure.
	Unit = schema.Unit
)

// Some returns an Optional that holds v.
func Some(v float64) Optional { return schema.Some(v) }

// FoldName returns the form in which names are compared.
//
// Deprecated: Use words.Fold.
func FoldName(name string) string { return words.Fold(name) }

// The units of one-year cases.
//
// Deprecated: Use those of package schema.
const (
	UnitNone           = schema.UnitNone
	UnitShare          = schema.UnitShare
	UnitMW             = schema.UnitMW
	UnitHours          = schema.UnitHours
	UnitMWhAYear       = schema.UnitMWhAYear
	UnitFuelPerMWh     = schema.UnitFuelPerMWh
	UnitFuelAnHour     = schema.UnitFuelAnHour
	UnitFuelAYear      = schema.UnitFuelAYear
	UnitMoneyAYear     = schema.UnitMoneyAYear
	UnitMoneyPerMWYear = schema.UnitMoneyPerMWYear
	UnitMoneyPerMWh    = schema.UnitMoneyPerMWh
	UnitMoneyPerFuel   = schema.UnitMoneyPerFuel
	UnitMoneyPerTonne  = schema.UnitMoneyPerTonne
	UnitTonnesAYear    = schema.UnitTonnesAYear
	UnitTonnesPerMWh   = schema.UnitTonnesPerMWh
	UnitTonnesPerFuel  = schema.UnitTonnesPerFuel
)

// Nowhere is the Row or Band of a Fault that has none.
const Nowhere = schema.Nowhere

// How far from 1 probabilities may add up.
//
// Deprecated: Use those of package schema.
const (
	ProbabilityTolerance = schema.ProbabilityTolerance
	ProbabilitySlack     = schema.ProbabilitySlack
)

// Sheet is the name of a sheet of the input workbook.
type Sheet string

// The sheets.
const (
	SheetCase       Sheet = "Case"
	SheetPlants     Sheet = "Plants"
	SheetBands      Sheet = "Bands"
	SheetCandidates Sheet = "Candidates"
	SheetScenarios  Sheet = "Scenarios"
	SheetHeatRates  Sheet = "Heat rates"
	SheetFuels      Sheet = "Fuels"
)

// Sheets returns every sheet, in the workbook's order.
//
// Deprecated: Use Model.Sheets.
func Sheets() []Sheet {
	return []Sheet{SheetCase, SheetPlants, SheetBands, SheetCandidates, SheetScenarios, SheetHeatRates, SheetFuels}
}

func (s Sheet) described() *schema.Sheet {
	isNamed := func(sheet *schema.Sheet) bool { return sheet.Name == string(s) }
	return cmp.Or(list.Find(sheets, isNamed), &schema.Sheet{})
}

// Required reports whether a one-year workbook must have the sheet.
func (s Sheet) Required() bool { return s.described().Required }

// Aliases returns the other names that the sheet may go by.
func (s Sheet) Aliases() []string { return append([]string(nil), s.described().Aliases...) }

// Help says what the sheet holds.
func (s Sheet) Help() string { return s.described().Help }

// Columns returns the sheet's named columns. The caller must not change them.
//
// Deprecated: Use Model.Sheet.
func (s Sheet) Columns() []*Column { return list.Map(s.described().Columns, releasedColumn) }

// Column returns the column with the given name or alias, or nil.
//
// Deprecated: Use Model.Sheet.
func (s Sheet) Column(name string) *Column { return releasedColumns[s.described().Column(name)] }

// Column is a schema.Column of a one-year case. Text, Number and their setters
// serve the columns for which Stored is true.
//
// Deprecated: Use schema.Column.
type Column struct {
	Sheet     Sheet
	Name      string
	Aliases   []string
	Unit      Unit
	Required  bool
	AboveZero bool     // zero is out of range too
	Max       float64  // zero: no upper end of its own
	Default   Optional // the number that a blank stands for, if any
	Help      string

	cells schema.Cells
}

// releasedColumns holds one Column for each named column, so that they can be compared.
var releasedColumns = func() map[*schema.Column]*Column {
	columns := map[*schema.Column]*Column{rateColumn: newColumn(rateColumn)}
	for _, sheet := range sheets {
		for _, column := range sheet.Columns {
			columns[column] = newColumn(column)
		}
	}
	return columns
}()

func releasedColumn(col *schema.Column) *Column {
	if known := releasedColumns[col]; known != nil {
		return known
	}
	return newColumn(col)
}

func newColumn(col *schema.Column) *Column {
	return &Column{Sheet(col.Sheet.Name), col.Name, col.Aliases, col.Unit, col.Required, col.AboveZero, col.Max, col.Default, col.Help, col.Cells}
}

func (col *Column) described() *schema.Column {
	return &schema.Column{Unit: col.Unit, Required: col.Required, AboveZero: col.AboveZero, Max: col.Max, Cells: col.cells}
}

// Numeric reports whether the column holds numbers rather than text.
func (col *Column) Numeric() bool { return col.described().Numeric() }

// Stored reports whether the column is one field of a row of the case.
func (col *Column) Stored() bool { return col.described().Stored() }

// Range says in words which numbers the column takes.
func (col *Column) Range() string { return col.described().Range() }

// Value returns the column's value as it would stand in a cell.
func (col *Column) Value(c *Case, row int) Value { return col.described().Value(c, row) }

// Text returns a text column's value.
func (col *Column) Text(c *Case, row int) string { return col.Value(c, row).Text }

// SetText changes a text column's value.
func (col *Column) SetText(c *Case, row int, text string) { col.cells.Set(c, row, Value{Text: text}) }

// Number returns a numeric column's value. It is never blank in a column whose
// blank is stored as zero.
func (col *Column) Number(c *Case, row int) Optional {
	n := col.Value(c, row).Number
	n.Set = n.Set || col.Default == Some(0)
	return n
}

// SetNumber changes a numeric column's value.
func (col *Column) SetNumber(c *Case, row int, v Optional) { col.cells.Set(c, row, Value{Number: v}) }

// Table is a schema.Table of a one-year case.
//
// Deprecated: Use schema.Table.
type Table struct {
	Columns []*Column
	Rows    iter.Seq[[]Value]
}

// Table returns a sheet of the case, as schema.Sheet.Table does.
//
// Deprecated: Use schema.Sheet.Table.
func (c *Case) Table(sheet Sheet) Table {
	table := sheet.described().Table(c)
	return Table{list.Map(table.Columns, releasedColumn), table.Rows}
}

// Len returns the number of rows that the sheet's stored columns have.
//
// Deprecated: Use schema.Sheet.Len.
func (c *Case) Len(sheet Sheet) int { return sheet.described().Len(c) }
