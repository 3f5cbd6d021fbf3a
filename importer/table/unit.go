package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Quantity is a kind of thing that is measured.
type Quantity uint8

// The quantities, with the unit in which a Term's Size is given.
const (
	Money  Quantity = iota + 1 // the currency's main unit
	Power                      // MW
	Energy                     // MWh
	Heat                       // GJ
	Mass                       // tonnes
	Volume                     // cubic metres
	Time                       // hours
	Share                      // the whole
)

// HoursInYear is the Size of a year.
const HoursInYear = 8760

// Term is one measure in a unit, such as the kWh of $/kWh.
type Term struct {
	Quantity Quantity
	Size     float64
	Currency string // of Money: an ISO code or a sign; blank for "cents"
}

// Unit is Scale times the terms Of, divided by the terms Per.
type Unit struct {
	Scale   float64
	Of, Per []Term
}

// IsZero reports whether the unit says nothing, as "(net)" or "(2027)" do.
func (u Unit) IsZero() bool { return len(u.Of)+len(u.Per) == 0 && (u.Scale == 1 || u.Scale == 0) }

// In returns how many of a quantity's own unit this unit makes: 10 for 万kW as
// Power. It fails for a unit that measures anything else.
func (u Unit) In(quantity Quantity) (factor float64, ok bool) {
	if len(u.Of) != 1 || len(u.Per) != 0 || u.Of[0].Quantity != quantity {
		return 0, false
	}
	return Convert(u.Of[0].Size, u.Scale), true
}

// unitToken matches a power of ten, a word, or any other single character.
var unitToken = regexp.MustCompile(`10\^\d+|\b1e\d+|1?(?:[,.' ]?000)+s?\b|(?:us|[acr]|nz|hk)\$|p\.[au]\.?|0 ?(?:to|-|–|\.\.) ?1\b|[a-z]+(?:[23](?:eq|[a-z])?\b)?|\d+|百万|時間|ドル|トン|単位|\S`)

// ParseUnit reads a unit as it is written in a header: MW, (万kW), $/kWh,
// [k€ per year], $'000 or Btu/kWh. Any word that it does not know is an error,
// because the word may change the size.
func ParseUnit(text string) (Unit, error) {
	unit, per := Unit{Scale: 1}, false
	text = megatonnes.ReplaceAllString(norm.NFKC.String(text), "megatonne ")
	text = asides.ReplaceAllString(strings.ReplaceAll(text, "_", " "), " ")
	text = powerYear.ReplaceAllString(text, "$1 year")
	for _, token := range unitToken.FindAllString(strings.ToLower(text), -1) {
		if token == "/" || token == "per" || token == "a" && len(unit.Of) > 0 && !per || token == "an" {
			per = true
			continue
		}
		if token == "pa" || strings.HasPrefix(token, "p.a") || token == "annual" {
			unit.Per = append(unit.Per, terms["year"])
			continue
		}
		scale, term, ok := readToken(token)
		if !ok {
			return Unit{}, fmt.Errorf("%q is not a known unit", token)
		}
		side := &unit.Of
		if per {
			side, scale = &unit.Per, 1/scale
		}
		unit.Scale *= scale
		if term.Quantity != 0 {
			*side = append(*side, term)
		}
	}
	return unit, nil
}

// megatonnes needs its case: MT and mt often mean metric tons.
var megatonnes = regexp.MustCompile(`\bMt(?:\b|CO2e?)`)

// asides matches the phrases that qualify a unit without changing its size, and
// the number of a footnote after its closing bracket.
var asides = regexp.MustCompile(`(?i)sent[ -]?out|as[ -]generated|of (?:time|output)|(?:higher|lower) heating value|\)\d,?$`)

// powerYear matches MWyr and its like, which are two terms.
var powerYear = regexp.MustCompile(`(?i)\b([kmg]w)(?:yr?|year)\b`)

// readToken returns a token's scale and its term, if it has one.
func readToken(token string) (scale float64, term Term, ok bool) {
	if term, ok := terms[token]; ok {
		return 1, term, true
	}
	if scale, ok := scaleOf(token); ok {
		return scale, Term{}, true
	}
	if slices.Contains(fillers, token) || filler.MatchString(token) {
		return 1, Term{}, true
	}
	for _, suffix := range []string{"co2eq", "co2e", "co2", "el", "s"} {
		if term, ok := terms[strings.TrimSuffix(token, suffix)]; ok {
			return 1, term, true
		}
	}
	for i := 1; i < len(token) && len(token) <= len("usdbn"); i++ { // kEUR, USDm
		for _, parts := range [][2]string{{token[:i], token[i:]}, {token[i:], token[:i]}} {
			if scale, ok := scales[parts[0]]; ok && terms[parts[1]].Currency != "" {
				return scale, terms[parts[1]], true
			}
		}
	}
	return 0, Term{}, false
}
