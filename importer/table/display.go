package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// display is what a number format does to the size and the unit of a figure. A
// format has a section for each range of numbers that it shows differently.
type display struct{ sections []section }

type section struct {
	operator string // of its condition, such as the >= of [>=1000]; blank if it has none
	bound    float64
	power    int // of ten, by which the stored number is divided
	unit     string
}

// Shown returns a Number cell's figure as its format shows it, but not rounded,
// and the text that the format prints beside it. With the format "$"0.0,,"M",
// 21500000 is 21.5 and "$ M". The text need not be a unit that ParseUnit knows.
// A true percentage is left as it is stored: see Percent.
func (c Cell) Shown() Amount {
	if c.display != nil {
		for _, s := range c.display.sections {
			if s.operator == "" || satisfies(c.Number, s.operator, s.bound) {
				return Amount{Convert(c.Number, math.Pow10(-s.power)), s.unit}
			}
		}
	}
	return Amount{Value: c.Number}
}

var (
	// formatToken matches quoted text, an option in brackets, an escaped or a
	// padding character, a word that stands for digits, or any one character.
	formatToken     = regexp.MustCompile(`(?is)"[^"]*"|\[[^\]]*\]|[\\!_*].|general|e[+-]|.`)
	formatCondition = regexp.MustCompile(`^\[([<>=]{1,2})\s*([-\d.eE+]+)\]$`)
)

// displayOf reads a number format. It returns nil if the format shows each
// number at its stored size and without text.
func displayOf(code string) *display {
	var d display
	var tokens []string
	isPlain := true
	for _, token := range append(formatToken.FindAllString(code, -1), ";") {
		if token != ";" {
			tokens = append(tokens, token)
			continue
		}
		s := sectionOf(tokens)
		d.sections, tokens = append(d.sections, s), nil
		isPlain = isPlain && s.power == 0 && s.unit == ""
		if s.operator == "" { // The rest only dress negative numbers, zero and text.
			break
		}
	}
	if isPlain {
		return nil
	}
	return &d
}

func sectionOf(tokens []string) (s section) {
	var before, after string
	var hasDigits, hasFalsePoint bool
	commas := 0 // since the last digit
	for _, token := range tokens {
		switch condition := formatCondition.FindStringSubmatch(token); {
		case condition != nil:
			s.operator = condition[1]
			s.bound, _ = strconv.ParseFloat(condition[2], 64) // Excel saves only valid bounds.
		case token == ",":
			commas++
		case token == ".":
			s.power, commas = s.power+3*commas, 0
		case token == "0", token == "#", token == "?", strings.EqualFold(token, "general"):
			// A literal point among the digits divides too: 0"."0, counts in 万.
			hasFalsePoint = hasFalsePoint || after == "."
			if hasFalsePoint {
				s.power++
			}
			hasDigits, commas, after = true, 0, ""
		case hasDigits:
			after += printed(token)
		default:
			before += printed(token)
		}
	}
	if hasDigits {
		const signs = " \u00a0+-"
		s.power += 3 * commas
		s.unit = strings.TrimSpace(strings.Trim(before, signs) + " " + strings.Trim(after, signs))
	}
	return s
}

// printed returns the text that a token of a number format puts in the cell.
func printed(token string) string {
	switch token[0] {
	case '"':
		return strings.Trim(token, `"`)
	case '\\', '!':
		return token[1:]
	case '_', '*', '%':
		return ""
	case '[':
		if currency, found := strings.CutPrefix(strings.Trim(token, "[]"), "$"); found {
			sign, _, _ := strings.Cut(currency, "-") // A locale follows the hyphen.
			return sign
		}
		return ""
	default:
		return token
	}
}
