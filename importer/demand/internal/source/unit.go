package source

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/capplan/capplan/importer/table"
	"github.com/capplan/capplan/solver/remedy"
)

// Unit is a unit of power, or of energy in each interval. The zero value is none.
type Unit struct {
	Name   string
	Factor float64 // to MW, or to MWh
	Energy bool
}

var megawatt = Unit{Name: "MW", Factor: 1}

func (u Unit) equals(other Unit) bool { return u.Factor == other.Factor && u.Energy == other.Energy }

func (u Unit) String() string {
	if u.Energy {
		return u.Name + " per interval"
	}
	return u.Name
}

// ParseUnit reads a unit that stands alone, such as 万kW or MWh.
func ParseUnit(text string) (Unit, error) {
	if units := unitsIn("(" + text + ")"); len(units) == 1 {
		return units[0], nil
	}
	return Unit{}, fmt.Errorf("%q is not a unit of demand; give MW, kW, GW or 万kW, or MWh, kWh or GWh for the energy in each interval", text)
}

var (
	bracketed   = regexp.MustCompile(`[(\[{【〔]([^)\]}】〕]*)[)\]}】〕]`)
	joinedUnit  = regexp.MustCompile(`([a-z]{2}|LOAD|DEMAND)([kKMG][Ww])|(load|demand)([kmg]w)`)
	timesAfter  = regexp.MustCompile(`(?i)^([kmg]wh?) ?[x×*] ?(10+)$`)
	dottedHours = regexp.MustCompile(`(?i)([kmg]w)(?:(?:[·⋅.*-]h(?:ours?|rs?)?| h| hours)\b|[·⋅∙.*×x -]?(?:ч|год))`)

	// quantity matches what leads up to a figure, the figure, a word that scales
	// it, and its unit. "In 10 MW" gives a unit, and "a peak of 12 GW" does not.
	quantity   = regexp.MustCompile(`(?i)(\bunits?(?: of| are| is)?\W*|\bin |単位\W*|\bx ?|× ?|[(\[] ?)?(\d[\d.,']*)( thousand| million)? ?([万千億]?[kmg]wh?)\b`)
	powerOfTen = regexp.MustCompile(`^10*([,']000)*$`)

	// notFigure matches what only looks like a quantity's figure: a year, or the end of '000.
	notFigure = regexp.MustCompile(`^(0+|(19|20)\d\d[.,]?)$`)

	// superscripts are spelt out before normalising would turn 10⁴ into 104.
	superscripts = strings.NewReplacer("10²", "100", "10³", "1000", "10⁴", "10000", "10⁶", "1000000")

	otherScripts = strings.NewReplacer(
		"キロワット時", "kWh", "キロワット", "kW", "メガワット時", "MWh", "メガワット", "MW",
		"千瓦时", "kWh", "千瓦時", "kWh", "千瓦", "kW", "兆瓦时", "MWh", "兆瓦", "MW", "萬瓩", "万kW", "瓩", "kW", "萬", "万", "亿", "億",
		"킬로와트시", "kWh", "킬로와트", "kW", "메가와트시", "MWh", "메가와트", "MW", "만k", "万k", "만 k", "万k", "천k", "千k", "천 k", "千k",
		"тыс. ", "thousand ", "тыс.", "thousand ", "тыс ", "thousand ", "тис. ", "thousand ", "млн. ", "million ", "млн ", "million ",
		"кВт", "kW", "КВт", "kW", "квт", "kW", "КВТ", "kW", "МВт", "MW", "мВт", "MW", "мвт", "MW", "МВТ", "MW", "ГВт", "GW", "гвт", "GW", "ГВТ", "GW",
	)

	// unitWord matches what is before a unit, its scale, its prefix, and its hours.
	unitWord = regexp.MustCompile(`(?i)(/ ?|per |^|[^a-z])((?:百万|[万千億]|thousands? |millions? |1?[,']?000s? ?|10\^\d ?)(?:of )?)?` +
		`(?:([kmg])w|(kilo|mega|giga)watts?[ -]?)(h(?:ours?)?)?(?:e|avg|med)?( ?/ ?h\b)?(?:$|[^a-z])`)
)

// unitsIn returns the different units of power or energy that a text names.
func unitsIn(text string) (units []Unit) {
	add := func(name, spelling string, times float64) bool {
		unit, ok := measure(name, spelling, times)
		if ok && !slices.ContainsFunc(units, unit.equals) {
			units = append(units, unit)
		}
		return ok
	}
	text = otherScripts.Replace(norm.NFKC.String(superscripts.Replace(text)))
	text = quantity.ReplaceAllStringFunc(dottedHours.ReplaceAllString(text, "${1}h"), func(found string) string {
		m := quantity.FindStringSubmatch(found)
		if times := multipleOf(m); times > 0 && add(m[2]+m[3]+" "+m[4], m[4], times) {
			return " "
		}
		return found
	})
	text = bracketed.ReplaceAllStringFunc(text, func(brackets string) string {
		inside := strings.TrimSpace(bracketed.FindStringSubmatch(brackets)[1])
		spelling, times := inside, 1.0
		if m := timesAfter.FindStringSubmatch(inside); m != nil {
			spelling = m[1]
			times, _ = strconv.ParseFloat(m[2], 64) // the pattern admits only digits
		}
		// (W) is more often the west than watts, so that is left to --unit.
		if (len(inside) > 1 || brackets == text) && add(inside, spelling, times) {
			return " "
		}
		return brackets
	})
	for _, m := range unitWord.FindAllStringSubmatch(joinedUnit.ReplaceAllString(text, "$1$3 $2$4"), -1) {
		if isPrice := strings.HasPrefix(m[1], "/") || strings.EqualFold(m[1], "per "); isPrice && !demandWords.in(text) {
			continue
		}
		name := m[2] + strings.Replace(strings.ToUpper((m[3] + m[4])[:1]), "K", "k", 1) + "W"
		if m[5] != "" && m[6] == "" {
			name += "h"
		}
		add(name, name, 1)
	}
	return units
}

// multipleOf returns the multiple of a unit that a match of quantity gives, or 0.
// With nothing to lead up to it, the 10 of "Zone 10 MW" is not one.
func multipleOf(m []string) float64 {
	const surely = 1000
	times := math.Pow10(strings.Count(m[2], "0")) * map[string]float64{"": 1, " thousand": 1e3, " million": 1e6}[strings.ToLower(m[3])]
	if !powerOfTen.MatchString(m[2]) || m[1] == "" && times < surely {
		return 0
	}
	return times
}

func measure(name, spelling string, times float64) (Unit, bool) {
	parsed, err := table.ParseUnit(spelling)
	if power, ok := parsed.In(table.Power); err == nil && ok {
		return Unit{name, power * times, false}, true
	}
	energy, ok := parsed.In(table.Energy)
	return Unit{name, energy * times, true}, err == nil && ok
}

// addNote keeps the text of a row outside the table, less what gives the unit of
// some figure of its own and not of the table's.
func (l *layout) addNote(row table.Row) {
	const most = 100
	isFigure := func(cell table.Cell) bool { return l.kindOf(cell) == aNumber }
	if len(l.notes) >= most || totalWords.in(row.Cells[0].Text) && slices.ContainsFunc(row.Cells, isFigure) {
		return
	}
	for _, cell := range row.Cells {
		l.notes = append(l.notes, quantity.ReplaceAllStringFunc(strings.Clone(cell.String()), func(text string) string {
			if m := quantity.FindStringSubmatch(text); m[1] != "" && multipleOf(m) > 0 || notFigure.MatchString(m[2]) {
				return text
			}
			return ""
		}))
	}
}

// unitOf finds the unit that a table states for a column: in its header, in its
// cells, in a column of units, or in the notes. It may state none.
func (l *layout) unitOf(c *column) (Unit, error) {
	var beside []string
	for _, other := range l.columns {
		if other.words > 0 && strings.Contains(table.Fold(other.name), "unit") {
			beside = append(beside, "("+other.example+")")
		} else if l.isTime(other) {
			beside = append(beside, other.name)
		}
	}
	own := c.title() // a group's unit gives way to the column's own
	for _, text := range []string{own, c.name, c.cellUnit, strings.Join(append(beside, l.notes...), " ; ")} {
		switch units := unitsIn(text); {
		case len(units) > 1:
			return Unit{}, remedy.Add(fmt.Errorf("%s: %s could be in %s or %s", l.origin, c, units[0].Name, units[1].Name), "say which with %s", remedy.Unit)
		case (text == own || text == c.name) && scaleWords.in(text) && (len(units) == 0 || !scaleWords.in(units[0].Name)):
			return Unit{}, remedy.Add(fmt.Errorf("%s: the scale of %s is not clear", l.origin, c), "give its unit with %s", remedy.Unit)
		case len(units) == 1:
			return units[0], nil
		}
	}
	return Unit{}, nil
}
