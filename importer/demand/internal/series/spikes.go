package series

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/remedy"
	"github.com/capplan/capplan/solver/words"
)

// DropPadding removes zeros that last a day or more. No system draws nothing for
// that long: they stand for figures that were never measured.
func DropPadding(readings []Reading, log *Log) []Reading {
	var runs Examples
	kept := readings[:0]
	for i := 0; i < len(readings); {
		end := i + 1
		for readings[i].Zero && end < len(readings) && readings[end].Zero {
			end++
		}
		if length := readings[end-1].end() - readings[i].At; length >= stamp.Day {
			runs.Add(func() string { return Length(length) + " from " + readings[i].Place() })
		} else {
			kept = append(kept, readings[i:end]...)
		}
		i = end
	}
	runs.Report(log.Warnf, "Demand of exactly 0 for a day or more is read as missing:")
	return kept
}

// CheckSpikes reports the readings that look like faults of the meter, and
// removes them if asked to.
func CheckSpikes(readings []Reading, drop bool, log *Log) []Reading {
	suspect := findSpikes(readings)
	var spikes Examples
	kept := readings[:0]
	for i, r := range readings {
		if suspect[i] {
			spikes.Add(func() string { return fmt.Sprintf("%s at %s in %s", megawatts(r.MW), When(r.At), r.Place()) })
		}
		if !suspect[i] || !drop {
			kept = append(kept, r)
		}
	}
	log.Spikes = spikes.Count
	found := words.Count(spikes.Count, "suspicious spike")
	if drop {
		spikes.Report(log.Warnf, "Treated %s as missing:", found)
	} else if spikes.Count > 0 {
		warning := fmt.Sprintf("Kept %s, up or down: %s. A false one can set a year's peak.", found, spikes)
		log.Advise(warning, "%s treats them as gaps", remedy.DropSpikes)
	}
	return kept
}

// findSpikes marks demand that leaps and soon leaps back, is far above all the
// rest, or is zero.
func findSpikes(readings []Reading) []bool {
	const longest = 3 * stamp.Hour
	leap, ceiling := spikeLimits(readings)
	suspect := list.Map(readings, func(r Reading) bool { return r.Zero || math.Abs(r.MW) > ceiling })
	for i := 1; i < len(readings); i++ {
		out := readings[i].MW - readings[i-1].MW
		if math.Abs(out) <= leap {
			continue
		}
		for j := i + 1; j < len(readings) && readings[j].At-readings[i-1].end() <= longest; j++ {
			if back := readings[j].MW - readings[j-1].MW; math.Abs(back) > leap && back*out < 0 {
				for ; i < j; i++ {
					suspect[i] = true
				}
				break
			}
		}
	}
	return suspect
}

// spikeLimits returns the largest believable change between readings, and the
// largest believable reading. A sample is enough to tell them.
func spikeLimits(readings []Reading) (leap, ceiling float64) {
	const sampleSize = 10_000
	var sizes, changes []float64
	for i := 1; i < len(readings); i += 1 + len(readings)/sampleSize {
		sizes = append(sizes, math.Abs(readings[i].MW))
		changes = append(changes, math.Abs(readings[i].MW-readings[i-1].MW))
	}
	if len(sizes) == 0 {
		return math.Inf(1), math.Inf(1)
	}
	return max(0.2*quantile(sizes, 0.5), 3*quantile(changes, 0.95)), 2 * quantile(sizes, 0.99)
}

func quantile(values []float64, share float64) float64 {
	slices.Sort(values)
	return values[int(share*float64(len(values)))]
}
