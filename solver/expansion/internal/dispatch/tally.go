package dispatch

// tally sorts the rows of a weather into classes, and sums for each class the hours
// and the full-load hours of every profile.
type tally struct {
	weather *Weather
	width   int
	sums    []float64
}

func (t *tally) reset(classes int, weather *Weather) {
	t.weather, t.width = weather, 1+len(weather.Profiles)
	t.sums = zeroed(t.sums, (classes+1)*t.width)
}

func (t *tally) add(class, row int) {
	weight := t.weather.Weight[row]
	sums := t.sums[class*t.width:][:t.width]
	sums[0] += weight
	for i, profile := range t.weather.Profiles {
		sums[1+i] += weight * profile[row]
	}
}

// accumulate adds to each class all those above it.
func (t *tally) accumulate() {
	for i := len(t.sums) - t.width - 1; i >= 0; i-- {
		t.sums[i] += t.sums[i+t.width]
	}
}

// from returns a profile's full-load hours in a class and above, after accumulate.
func (t *tally) from(class, profile int) float64 { return t.sums[class*t.width+1+profile] }

// total returns a profile's full-load hours in the whole year, after accumulate.
func (t *tally) total(profile int) float64 { return t.from(0, profile) }
