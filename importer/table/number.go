package table

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/solver/schema"
)

// Notation is a set of decimal marks. The zero value knows of none. Gather a
// table's by or-ing the NotationOf its cells.
type Notation uint8

// The decimal marks.
const (
	DecimalPoint Notation = 1 << iota // 1,250.5
	DecimalComma                      // 1.250,5
)

// The errors of ParseNumber.
var (
	ErrNotNumber = errors.New("not a number")
	ErrAmbiguous = errors.New("its separator could mark thousands or decimals")
)

// Amount is a number that was typed as text.
type Amount struct {
	Value float64
	Unit  string // what stood around the digits, such as "$", "%" or "GW": see ParseUnit
}

// ParseNumber reads a number as people type it: 1,250.5, 1.250,5, 1 250, 90%,
// $40 or １２０. Text such as 1,250 has two readings; notation settles it if it
// holds exactly one mark, and otherwise the error is ErrAmbiguous.
//
// The Value is as written, so the caller must apply or refuse the Unit.
func ParseNumber(text string, notation Notation) (Amount, error) {
	amount, _, err := parseNumber(text, notation)
	return amount, err
}

// NotationOf returns the decimal mark that a number shows beyond doubt, if any.
func NotationOf(text string) Notation {
	_, shown, _ := parseNumber(text, 0)
	return shown
}

func parseNumber(text string, notation Notation) (Amount, Notation, error) {
	if value, shown, ok := parsePlain(text, notation); ok {
		return Amount{Value: value}, shown, nil
	}
	const longest = 100
	if len(text) > longest {
		return Amount{}, 0, ErrNotNumber
	}
	parts, ok := splitNumber(text)
	if !ok {
		return Amount{}, 0, ErrNotNumber
	}
	asPoint, pointOK := ungroup(parts.digits, ".")
	asComma, commaOK := ungroup(parts.digits, ",")
	var shown Notation
	digits := asPoint
	// Nobody groups thousands before an exponent: 1.500E+03 has one reading.
	scientific := parts.exponent != "" && pointOK && commaOK && asPoint != asComma
	switch {
	case !pointOK && !commaOK:
		return Amount{}, 0, ErrNotNumber
	case !commaOK, scientific && strings.Contains(parts.digits, "."):
		shown = DecimalPoint
	case !pointOK, scientific:
		shown, digits = DecimalComma, asComma
	case asPoint == asComma, notation == DecimalPoint:
	case notation == DecimalComma:
		digits = asComma
	default:
		return Amount{}, 0, ErrAmbiguous
	}
	value, err := strconv.ParseFloat(parts.sign+digits+parts.exponent, 64)
	if err != nil {
		return Amount{}, 0, ErrNotNumber
	}
	return Amount{value, parts.unit}, shown, nil
}

// parsePlain is the quick way for the usual case: digits and at most one mark.
func parsePlain(text string, notation Notation) (value float64, shown Notation, ok bool) {
	const exactDigits = 15 // then both terms of the division are exact
	if text == "" || len(text) > exactDigits {
		return 0, 0, false
	}
	mantissa, mark := 0, -1
	for i := range len(text) {
		switch c := text[i]; {
		case isDigit(c):
			mantissa = mantissa*10 + int(c-'0')
		case (c == '.' || c == ',') && mark < 0 && i > 0 && i < len(text)-1:
			mark = i
		default:
			return 0, 0, false
		}
	}
	if mark < 0 {
		return float64(mantissa), 0, true
	}
	if shown = DecimalPoint; text[mark] == ',' {
		shown = DecimalComma
	}
	decimals := len(text) - mark - 1
	value = float64(mantissa) / math.Pow10(decimals)
	if decimals == 3 && mark <= 3 && text[0] != '0' {
		return value, 0, notation == shown
	}
	return value, shown, true
}

type numberParts struct{ sign, digits, exponent, unit string }

var (
	lookalikes = strings.NewReplacer("−", "-", "–", "-", "▲", "-", "△", "-", "’", "'")
	exponent   = regexp.MustCompile(`^[eE][+-]?\d+`)
)

// splitNumber finds the digits, and checks that all else is a sign or a unit.
func splitNumber(text string) (parts numberParts, ok bool) {
	if strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf }) {
		if strings.ContainsAny(text, superscripts) { // a footnote must not become a digit
			return parts, false
		}
		text = lookalikes.Replace(norm.NFKC.String(text))
	}
	text = strings.TrimPrefix(Trim(text), "'")
	if len(text) > 2 && text[0] == '(' && text[len(text)-1] == ')' { // an accountant's minus
		text = "-" + text[1:len(text)-1]
	}
	start := strings.IndexAny(text, "0123456789")
	if start < 0 {
		return parts, false
	}
	if start > 0 && (text[start-1] == '.' || text[start-1] == ',') {
		start--
	}
	before, after := text[:start], strings.TrimLeft(text[start:], "0123456789.,' ")
	parts.digits = strings.TrimRight(text[start:len(text)-len(after)], " ")
	parts.exponent = exponent.FindString(after)
	after = after[len(parts.exponent):]
	if i := strings.IndexAny(before, "+-"); i >= 0 {
		parts.sign, before = before[i:i+1], before[:i]+before[i+1:]
	}
	if parts.unit = strings.TrimSpace(strings.TrimSpace(before) + " " + after); parts.unit == "" {
		return parts, true
	}
	if strings.ContainsAny(before, "+-") || strings.HasPrefix(after, "-") || strings.ContainsAny(strings.ReplaceAll(strings.ToLower(after), "co2", ""), "012456789") {
		return parts, false
	}
	unit, err := ParseUnit(parts.unit)
	if err != nil || unit.IsZero() {
		return parts, false
	}
	// Only money goes before a number: T1 and M25 are names.
	prefix, _ := ParseUnit(before)
	return parts, strings.TrimSpace(before) == "" || len(prefix.Of) == 1 && prefix.Of[0].Quantity == Money
}

// ungroup rewrites digits for strconv, if they are well formed with the given
// decimal mark: in groups of three, or of two and a last three as in India.
func ungroup(digits, decimal string) (string, bool) {
	whole, fraction, _ := strings.Cut(digits, decimal)
	first := indexMark(whole)
	switch {
	case indexMark(fraction) >= 0:
		return "", false
	case first < 0:
		return whole + "." + fraction, true
	case first == 0 || first > 3 || whole[0] == '0':
		return "", false
	}
	plain, mark, size := append(make([]byte, 0, 32), whole[:first]...), whole[first], 3
	if mark == ',' && first <= 2 && indexMark(whole[first+1:]) == 2 {
		size = 2
	}
	for rest := whole[first+1:]; ; rest = rest[size+1:] {
		switch next := indexMark(rest); {
		case next < 0 && len(rest) == 3:
			return string(append(append(append(plain, rest...), '.'), fraction...)), true
		case next != size || rest[next] != mark:
			return "", false
		}
		plain = append(plain, rest[:size]...)
	}
}

// indexMark finds the first separator. On so few bytes it is several times as
// quick as strings.IndexAny, and a history has millions of numbers.
func indexMark(digits string) int {
	for i := range len(digits) {
		if c := digits[i]; c == '.' || c == ',' || c == '\'' || c == ' ' {
			return i
		}
	}
	return -1
}

// Convert multiplies a number by a unit's factor, and rounds to the 15 digits
// that a spreadsheet keeps, so that 1.2505 GW is exactly the typed 1250.5 MW.
func Convert(value, factor float64) float64 {
	if factor == 1 {
		return value
	}
	return schema.AsKept(value * factor)
}
