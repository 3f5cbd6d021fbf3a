package expansion

import (
	"github.com/capplan/capplan/solver/schema"
	"github.com/capplan/capplan/solver/words"
)

// The limits on each count of a case.
const (
	MaxYears      = 100
	MaxFutures    = 500
	MaxPlants     = 5_000
	MaxCandidates = 200
	MaxWeathers   = 100
	MaxProfiles   = 200
	MaxHours      = 1_000_000 // rows, of all weathers together
)

// The limits on their products, which keep a case from having all of them at once.
const (
	// MaxDecisions bounds futures × years × (candidates + plants that may close).
	MaxDecisions = 200_000

	// MaxDispatchedHours bounds futures × years × the rows of Hours that apply in a year.
	MaxDispatchedHours = 200_000_000
)

// checkCounts takes next to no time, so that a case far too large is refused at once.
func (r *review) checkCounts() {
	c := r.c
	check := func(sheet *schema.Sheet, n, most int, noun, remedy string) {
		if n > most {
			r.Notef(sheet, schema.Nowhere, "", "there are %s, and a case may have %s; %s", words.Count(n, noun), words.Count(most, noun), remedy)
		}
	}
	if c.FirstYear > 0 && c.Years() > MaxYears {
		r.Notef(caseSheet, 0, "last_year", "%d to %d is %s, and a case may have %d; shorten the horizon", c.FirstYear, c.LastYear, words.Count(c.Years(), "year"), MaxYears)
	}
	check(futuresSheet, len(c.Futures), MaxFutures, "future", "join those that are alike")
	check(plantsSheet, len(c.Plants), MaxPlants, "plant", "join small plants that are alike")
	check(candidatesSheet, len(c.Candidates), MaxCandidates, "candidate", "keep those that could win")
	check(hoursSheet, len(c.Hours.Load), MaxHours, "row", "keep fewer weathers")
	check(hoursSheet, len(c.Hours.weatherNames()), MaxWeathers, "weather", "a weather names a whole year of rows")
	check(hoursSheet, len(c.Hours.Profiles), MaxProfiles, "profile", "let plants share them")
}

func (r *review) checkSize() {
	c := r.c
	choices := len(c.Candidates)
	for _, plant := range c.Plants {
		if plant.RetireFrom != 0 {
			choices++
		}
	}
	rows := len(c.Hours.Load)
	if c.alwaysGives(QuantityWeather, "") {
		rows /= len(c.Hours.weatherNames())
	}
	futures, years := words.Count(len(c.AllFutures()), "future"), words.Count(c.Years(), "year")
	switch n := len(c.AllFutures()) * c.Years(); {
	case n*choices > MaxDecisions:
		r.Notef(caseSheet, schema.Nowhere, "", "%s of %s, with %d candidates and plants that may close, make %s, and a case may have %s; use fewer of any of them",
			futures, years, choices, words.Count(n*choices, "decision"), words.Count(MaxDecisions, "decision"))
	case float64(n)*float64(rows) > MaxDispatchedHours:
		r.Notef(hoursSheet, schema.Nowhere, "", "%s of %s, with %s in each, are more than the %s that a case may dispatch; use fewer futures or weathers, or sample days",
			futures, years, words.Count(rows, "row"), words.Count(MaxDispatchedHours, "row"))
	}
}
