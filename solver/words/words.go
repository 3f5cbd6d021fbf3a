// Package words holds the small pieces of English that messages and reports
// share: counts, lists, capitals, durations, and the name that was probably meant.
package words

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"github.com/capplan/capplan/solver/list"
)

// Count writes a number of things with a regular plural: "1 band", "1,200 nodes".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

// List joins items as English does: "a, b and c".
func List(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Abridge returns no more than most items. If there are more, the last that it returns
// counts those that are left out: the format "And %s" gives "And 3 other changes".
func Abridge(items []string, most int, format, noun string) []string {
	if len(items) <= most {
		return items
	}
	return append(list.First(items, most-1), fmt.Sprintf(format, Count(len(items)-most+1, noun)))
}

// Few abridges items for a sentence: "Quay, Dock and 3 other plants".
func Few(items []string, most int, noun string) string {
	return List(Abridge(items, most, "%s", noun))
}

// Sentence returns a sentence about a Few names, or none if there are no names.
func Sentence(format string, names []string, most int, noun string) []string {
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf(format, Few(names, most, noun))}
}

// Capitalize puts the first letter of a phrase in upper case.
func Capitalize(phrase string) string {
	if phrase == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(phrase)
	return string(unicode.ToUpper(first)) + phrase[size:]
}

// Typed writes a number as it would be typed into a cell, to ten digits and so
// without the noise of floating-point arithmetic.
func Typed(v float64) string { return strconv.FormatFloat(Round(v, 10), 'f', -1, 64) }

// Round returns the number nearest to v that has so many significant digits.
func Round(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return rounded
}

// Duration writes a time in seconds as "0.42 ms", "3.1 s" or "2 min 5 s".
func Duration(seconds float64) string {
	switch whole := int(seconds + 0.5); {
	case seconds < 0.01:
		return Typed(Round(1000*seconds, 2)) + " ms"
	case seconds < 0.9995:
		return fmt.Sprintf("%.0f ms", 1000*seconds)
	case seconds < 59.95:
		return fmt.Sprintf("%.1f s", seconds)
	default:
		return fmt.Sprintf("%d min %d s", whole/60, whole%60)
	}
}
