package cli

import (
	"strconv"

	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// optional formats a number that may be blank.
func optional(v plan.Optional, format func(float64) string) string {
	if !v.Set {
		return ""
	}
	return format(v.Value)
}

// amount formats money in full, without its currency.
func amount(v plan.Optional) string { return money(v, "") }

func money(v plan.Optional, currency string) string {
	return optional(v, func(v float64) string { return present.Money(v, currency) })
}

func whole(n int) string { return present.Fixed(float64(n), 0) }

func runID(id int64) string { return strconv.FormatInt(id, 10) }
