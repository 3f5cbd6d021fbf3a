package milp

import (
	"fmt"
	"io"
	"strconv"
	"strings"
)

var formKeys = map[Form]string{
	Plain: `y_bJ_sS_kK  MW of candidate K when band J has its S-th lowest demand
n_bJ_sS_kK  units of that candidate`,
	Strong: `d_bJ_sS     share that the fleet fills of the step up to band J's S-th lowest demand
w_bJ_sS     1 if that step is full, which saves that demand's fixed cost`,
}

// commenter writes text as comments. Users' names appear only in comments: rows
// and columns are numbered, so no name can break a reader.
type commenter func(format string, args ...any)

// newCommenter returns a commenter that starts each line with mark.
func newCommenter(w io.Writer, mark string) commenter {
	return func(format string, args ...any) {
		for line := range strings.SplitSeq(fmt.Sprintf(format, args...), "\n") {
			fmt.Fprintf(w, "%s %s\n", mark, line)
		}
	}
}

// objective says what the objective is, and how to turn it into money.
func (comment commenter) objective(meaning string, scale float64, currency string) {
	if scale == 1 {
		comment("The objective is %s, unscaled.", meaning)
	} else {
		comment("The objective is %s in %s: multiply it by %.0f.", meaning, scaleNames[scale], scale)
	}
	if currency != "" {
		comment("The currency is %s.", quote(currency))
	}
}

var scaleNames = map[float64]string{1e3: "thousands", 1e6: "millions"}

// describe explains the file of a one-year case.
func (m *Model) describe(comment commenter) {
	comment("capplan case %s, in the %s form.", quote(m.c.Name), m.form)
	comment.objective("the expected cost a year", m.scale, m.c.Currency)
	comment(`one         fixed at 1, to carry the objective's constant
x_pI_bJ     MW of plant I committed to band J
cover_bJ    their sum for band J
%s
Equal demands count once. Those of no MW or no probability are left out.
A limit's row is named after its column in the workbook.`, formKeys[m.form])
	for i, p := range m.c.Plants {
		comment("p%d is plant %s", i+1, quote(p.Name))
	}
	for j, b := range m.c.Bands {
		comment("b%d is band %s", j+1, quote(b.Name))
	}
	for k, c := range m.c.Candidates {
		comment("k%d is candidate %s", k+1, quote(c.Name))
	}
	for k, f := range m.c.Fuels {
		comment("f%d is fuel %s", k+1, quote(f.Name))
	}
}

// describe explains the file of an expansion case.
func (m *Expansion) describe(comment commenter) {
	comment("capplan expansion case %s.", quote(m.c.Name))
	comment.objective("the expected present value", m.scale, m.c.Currency)
	comment(`one            fixed at 1, to carry the objective's constant
order_fS_yY_kK units, or else MW, of candidate K that future S orders in year Y
mw_fS_yY_kK    MW of that candidate in service
open_fS_yY_pI  how many of plant I and its equals are still open
Futures that cannot yet be told from S share these columns.
x_dN_pI_hH     MW from plant I in row H of dispatch N, and likewise from candidate kK
unserved_dN_hH, charge_dN_hH, discharge_dN_hH, level_dN_hH
               MW of load lost, MW into and out of storage, and MWh stored
most_...       what those can reach, where the plan decides that
unburnt_dN_uF  what is left of the annual minimum of fuel F
Plants and candidates that run alike are dispatched as one, under the first's number.
A limit's row is named after its column in the workbook.`)
	for i, p := range m.c.Plants {
		comment("p%d is plant %s", i+1, quote(p.Name))
	}
	for k, c := range m.c.Candidates {
		comment("k%d is candidate %s", k+1, quote(c.Name))
	}
	for f, name := range m.fuels {
		comment("u%d is fuel %s", f+1, quote(name))
	}
	for s, future := range m.c.AllFutures() {
		comment("f%d is future %s", s+1, quote(future.Name))
	}
	for w, weather := range m.timeline.Weathers {
		comment("w%d is weather %s", w+1, quote(weather.Name))
	}
	for n, d := range m.dispatches {
		comment("d%d is %d in weather w%d, for f%d and any future that is the same then", n+1, d.year, d.weather+1, d.future+1)
	}
}

// quote keeps a name on one line, and that line within the 255 bytes that the
// strictest readers take.
func quote(name string) string {
	const longest = 200
	quoted := strconv.Quote(name)
	if len(quoted) > longest {
		return strings.ToValidUTF8(quoted[:longest], "") + `..."`
	}
	return quoted
}

// number formats v with the fewest digits that read back as the same float.
func number(v float64) string {
	if v == 0 {
		return "0" // never -0
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}
