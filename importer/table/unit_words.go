package table

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

const gigajoulesInMMBtu = 1.05505585262

// currencySigns gives the sign that each currency shares with others.
var currencySigns = map[string]string{
	"USD": "$", "CAD": "$", "AUD": "$", "NZD": "$", "SGD": "$", "HKD": "$", "MXN": "$", "BRL": "$",
	"EUR": "€", "GBP": "£", "JPY": "¥", "CNY": "¥", "INR": "₹", "KRW": "₩",
	"CHF": "CHF", "SEK": "SEK", "NOK": "NOK", "DKK": "DKK", "PLN": "PLN", "CZK": "CZK", "ZAR": "ZAR",
}

// SameCurrency reports whether the Currency of two terms can be the same, as $
// and USD can. A blank agrees with all.
func SameCurrency(a, b string) bool {
	return a == b || a == "" || b == "" || currencySigns[a] == b || currencySigns[b] == a
}

var terms = func() map[string]Term {
	all := map[string]Term{}
	add := func(quantity Quantity, sizes map[string]float64) {
		for words, size := range sizes {
			for word := range strings.FieldsSeq(words) {
				all[word] = Term{Quantity: quantity, Size: size}
			}
		}
	}
	add(Power, map[string]float64{"w": 1e-6, "kw kwe kilowatt": 1e-3, "mw mwe megawatt": 1, "gw gwe gigawatt": 1e3, "tw": 1e6})
	add(Energy, map[string]float64{"wh": 1e-6, "kwh kwhe kwhth": 1e-3, "mwh mwhe mwhth": 1, "gwh gwhth": 1e3, "twh": 1e6})
	add(Heat, map[string]float64{
		"kj": 1e-6, "mj": 1e-3, "gj": 1, "tj": 1e3, "pj": 1e6, "kcal": 4.1868e-6, "mcal": 4.1868e-3, "gcal": 4.1868,
		"btu": gigajoulesInMMBtu / 1e6, "therm": gigajoulesInMMBtu / 10, "mmbtu dth": gigajoulesInMMBtu, "tbtu": gigajoulesInMMBtu * 1e6,
	})
	add(Mass, map[string]float64{"g": 1e-6, "kg": 1e-3, "t tonne ton トン": 1, "kt": 1e3, "megatonne": 1e6, "lb": 0.45359237e-3})
	add(Volume, map[string]float64{
		"l litre liter": 1e-3, "kl m3 nm3 sm3": 1, "bcm": 1e9, "bbl barrel": 0.158987294928, "mcf": 28.316846592, "mmcf": 28316.846592,
	})
	add(Time, map[string]float64{
		"min minute": 1.0 / 60, "h hr hour 時間 時": 1, "d day 日": 24, "week wk": 168,
		"month mo 月": HoursInYear / 12, "y yr year a annum 年": HoursInYear,
	})
	add(Share, map[string]float64{"% pct percent": 0.01, "‰": 0.001, "pu p.u p.u. fraction share ratio": 1})
	add(Money, map[string]float64{"money currency": 1, "¢ c ct cent p pence": 0.01})
	for code, sign := range currencySigns {
		all[strings.ToLower(code)], all[strings.ToLower(sign)] = Term{Money, 1, code}, Term{Money, 1, sign}
	}
	for word, currency := range map[string]string{
		"dollar": "$", "ドル": "$", "us$": "USD", "a$": "AUD", "c$": "CAD", "nz$": "NZD", "hk$": "HKD", "r$": "BRL",
		"euro": "EUR", "yen": "JPY", "円": "JPY", `\`: "¥", // Shift_JIS has its yen sign where ASCII has a backslash
	} {
		all[word] = Term{Money, 1, currency}
	}
	return all
}()

var scales = map[string]float64{
	"k": 1e3, "thousand": 1e3, "thousands": 1e3, "tsd": 1e3, "千": 1e3, "万": 1e4,
	"m": 1e6, "mm": 1e6, "mn": 1e6, "mio": 1e6, "mln": 1e6, "million": 1e6, "millions": 1e6, "百万": 1e6, "億": 1e8,
	"b": 1e9, "bn": 1e9, "mrd": 1e9, "billion": 1e9, "billions": 1e9,
}

var thousands = regexp.MustCompile(`^1?(?:[,.' ]?000)+s?$`)

func scaleOf(token string) (float64, bool) {
	if thousands.MatchString(token) {
		return math.Pow10(strings.Count(token, "0")), true
	}
	for _, prefix := range []string{"10^", "1e"} {
		if digits, found := strings.CutPrefix(token, prefix); found {
			power, err := strconv.Atoi(digits)
			return math.Pow10(power), err == nil && power <= 18
		}
	}
	scale, ok := scales[token]
	return scale, ok
}

// fillers are words that may stand in a unit without changing it.
var fillers = strings.Fields(`in of x unit units fuel co2 co2e eq metric net gross real nominal prices
	co2eq hhv lhv gcv ncv th thermal e el ac optional required fy 単位 基 台`)

// filler matches punctuation, a year, and the range "0 to 1".
var filler = regexp.MustCompile(`^(?:[-–—_()\[\]{}【】〔〕,.:;*×·・'’†]|(?:19|20)\d\d|0 ?(?:to|-|–|\.\.) ?1)$`)
