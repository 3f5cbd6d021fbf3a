package reports

import "github.com/capplan/capplan/solver/plan"

// The longest texts of the workbooks that are still built on package oldsheet.
const (
	summaryName        = 120
	summaryDescription = 400
	summaryParagraph   = 700
)

func cell(value plan.Value) any {
	if value.Number.Set {
		return value.Number.Value
	}
	return value.Text
}
