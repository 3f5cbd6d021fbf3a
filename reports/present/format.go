// Package present turns a result into what people read: sentences, formatted
// numbers, colours and derived tables. The workbooks, the terminal and the web
// pages all draw on it, so that they cannot disagree.
//
// Names from a case appear in its sentences as they were typed. Escaping them
// is the job of whatever shows the sentence.
package present

import (
	"math"
	"strconv"
	"strings"

	"github.com/capplan/capplan/solver/words"
)

const (
	// maxDecimals ends the search for a small number's first digits. Anything
	// smaller is the noise of floating-point arithmetic.
	maxDecimals = 9

	// certainty is how far a sum of probabilities may fall short of 1 through
	// rounding alone.
	certainty = 1e-12

	// leastChance is the smallest chance that one decimal of a percentage shows.
	leastChance = 0.001
)

// Fixed formats v with thousands separators and the given number of decimals. A half
// rounds away from zero, as it does in a spreadsheet, so that the two show the same digits.
func Fixed(v float64, decimals int) string {
	size := math.Abs(v)
	_, fraction, _ := strings.Cut(strconv.FormatFloat(size, 'f', -1, 64), ".")
	if len(fraction) == decimals+1 && strings.HasSuffix(fraction, "5") {
		size = math.Nextafter(size, math.Inf(1))
	}
	digits := strconv.FormatFloat(size, 'f', decimals, 64)
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if v < 0 && strings.Trim(digits, "0.") != "" {
		return "-" + digits
	}
	return digits
}

// Decimals returns how many decimals show v to the given number of significant
// digits. It is never negative: whole digits are not rounded away.
func Decimals(v float64, significant int) int {
	v = math.Abs(v)
	if v < math.Pow10(-maxDecimals) || math.IsInf(v, 0) || math.IsNaN(v) {
		return 0
	}
	return min(max(significant-1-int(math.Floor(math.Log10(v))), 0), maxDecimals)
}

// Number formats v to four significant digits, or to the nearest whole number
// if that has more, without trailing zeros: 1,250 or 6.625.
func Number(v float64) string { return trimmed(v, 4) }

func trimmed(v float64, significant int) string {
	s := Fixed(v, Decimals(v, significant))
	if strings.Contains(s, ".") {
		s = strings.TrimSuffix(strings.TrimRight(s, "0"), ".")
	}
	return s
}

// MW formats a power: "1,250 MW".
func MW(v float64) string { return Number(v) + " MW" }

// RoundMW is like MW, but from 1 MW up it has one decimal at most. Beside "1,116 MW",
// "6.018 MW" would read as six thousand.
func RoundMW(v float64) string {
	if math.Abs(v) < 1 {
		return trimmed(v, 2) + " MW"
	}
	return MW(math.Round(10*v) / 10)
}

// Money formats an amount in full: "1,930,376,535 USD", "1,250.50 USD" or, with
// no currency, "6.625".
func Money(v float64, currency string) string {
	s := Number(v)
	if cents := Fixed(v, 2); v != 0 && math.Abs(v) < 1e4 && len(cents) > len(s) {
		s = cents
	}
	return withUnit(s, currency)
}

// RoundMoney formats an amount for a sentence: "1.93 billion USD".
func RoundMoney(v float64, currency string) string {
	factor, word := LargeScale(v)
	return withUnit(withUnit(Number(v/factor), word), currency)
}

// LargeScale is like Scale, but leaves anything under a million as it is.
func LargeScale(v float64) (factor float64, word string) {
	if factor, word = Scale(v); factor < 1e6 {
		return 1, ""
	}
	return factor, word
}

// Scale returns the power of a thousand in which to quote v, and its name:
// 1e6 and "million". For a small v it returns 1 and a blank.
func Scale(v float64) (factor float64, word string) {
	factor = 1
	for _, next := range []string{"thousand", "million", "billion", "trillion"} {
		if math.Abs(v) < factor*999.95 { // any more would round up to 1,000
			break
		}
		factor, word = factor*1000, next
	}
	return factor, word
}

// PerYear names the unit of a yearly amount: "USD a year", or "a year" when
// there is no currency.
func PerYear(currency string) string { return strings.TrimSpace(currency + " a year") }

// Percent formats a probability or a share: "12.5%". Only an impossible event
// prints as 0% and only a certain one as 100%; their neighbours print as
// "<0.1%" and ">99.9%".
func Percent(p float64) string {
	switch {
	case p > 0 && p < leastChance:
		return "<0.1%"
	case p > 1-leastChance && !certain(p):
		return ">99.9%"
	default:
		return strings.TrimSuffix(Fixed(100*p, 1), ".0") + "%"
	}
}

func certain(p float64) bool { return p >= 1-certainty }

// Gap formats a relative gap, whose small values matter: "0.0001%". It rounds
// up, so that a proof is never overstated.
func Gap(gap float64) string {
	percent := 100 * max(gap, 0)
	step := math.Pow10(-Decimals(percent, 2))
	return trimmed(math.Ceil(percent/step-1e-6)*step, 2) + "%"
}

// Count formats a number of things with a regular plural: "1 band", "1,200 nodes".
func Count(n int, noun string) string { return words.Count(n, noun) }

func withUnit(number, unit string) string { return strings.TrimSpace(number + " " + unit) }
