// Package view turns cases and results into the tables, charts and figures of
// the pages. It reads no request and no database, and writes no markup.
package view

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/capplan/capplan/cmd/internal/web/internal/grid"
	"github.com/capplan/capplan/cmd/internal/web/internal/layout"
	"github.com/capplan/capplan/reports/present"
	"github.com/capplan/capplan/solver/plan"
)

// The colours of series that are neither fuels nor kinds of plant.
const (
	green present.Color = "#2E8B6A"
	amber present.Color = "#D9932A"
	grey  present.Color = "#8793A0"
)

// The addresses of pages.
var (
	CaseLink    = layout.CaseLink
	RegretLink  = layout.RegretLink
	ChangesLink = layout.ChangesLink
	SweepLink   = layout.SweepLink
	RunLink     = layout.RunLink
)

// Time formats a moment on the user's clock.
func Time(t time.Time) string { return t.Local().Format("2 Jan 2006, 15:04") }

// Typed formats a number for a field of a form.
func Typed(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }

// Sentence gives a message a capital and a full stop. It leaves a first word
// alone that looks like a column, a file or an edit.
func Sentence(message string) string {
	word, _, _ := strings.Cut(message, " ")
	if first, size := utf8.DecodeRuneInString(message); word != "capplan" && !strings.ContainsAny(word, "_[.=:@") && message != "" {
		message = string(unicode.ToUpper(first)) + message[size:]
	}
	if message != "" && !strings.HasSuffix(message, ".") && !strings.HasSuffix(message, "?") {
		message += "."
	}
	return message
}

// Notice is a message in a box.
type Notice struct{ Tone, Title, Text string }

func tone(status plan.Status) string {
	switch status {
	case plan.Optimal:
		return "good"
	case plan.Feasible:
		return "caution"
	default:
		return "bad"
	}
}

var unsolvedCell = grid.Cell{Text: "Not solved", Tone: "plain"}

// standingCell is green only for a full proof, and not for one to a loose gap.
func standingCell(r *plan.Result) grid.Cell {
	if r.Status == plan.Optimal && present.Doubtful(r) {
		return grid.Cell{Text: present.Standing(r), Tone: "caution"}
	}
	return grid.Cell{Text: present.Status(r), Tone: tone(r.Status)}
}

func timeCell(t time.Time) grid.Cell {
	return grid.Cell{Text: Time(t), Number: plan.Some(float64(t.UnixMilli()))}
}

func runCell(id int64) grid.Cell {
	if id == 0 {
		return grid.Cell{}
	}
	return grid.Cell{Text: fmt.Sprintf("Run %d", id), Link: RunLink(id, ""), Number: plan.Some(float64(id))}
}

// moneyCell is for a column whose rows may differ in currency.
func moneyCell(amount plan.Optional, currency string) grid.Cell {
	if !amount.Set {
		return grid.Cell{}
	}
	return grid.Cell{Text: present.Money(amount.Value, currency), Number: amount}
}

func perYear(name string, c *plan.Case) grid.Column {
	return grid.Money(name, present.PerYear(c.Currency))
}

// duration formats seconds as "0.42 ms", "3.1 s" or "2 min 5 s".
func duration(seconds float64) string {
	switch whole := int(seconds); {
	case seconds < 1:
		return present.Fixed(1000*seconds, present.Decimals(1000*seconds, 2)) + " ms"
	case seconds < 60:
		return present.Fixed(seconds, 1) + " s"
	default:
		return fmt.Sprintf("%d min %d s", whole/60, whole%60)
	}
}

func signedMoney(change float64, currency string) string {
	return present.Signed(change, func(v float64) string { return present.RoundMoney(v, currency) })
}
