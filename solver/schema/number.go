package schema

import (
	"bytes"
	"math"
	"slices"
	"strconv"
)

// AsKept rounds as a spreadsheet does when it saves: the shortest decimal form,
// half up, to 15 digits. Hashes rest on it, so it must never change.
func AsKept(v float64) float64 {
	const digits = 15
	var buffer [32]byte
	text := strconv.AppendFloat(buffer[:0], math.Abs(v), 'e', -1, 64)
	if v == 0 {
		return 0 // not −0
	} else if bytes.IndexByte(text, 'e') <= digits+len(".") {
		return v
	}
	mantissa, _ := strconv.ParseInt(string(text[:1])+string(text[2:digits+1]), 10, 64)
	if text[digits+1] >= '5' {
		mantissa++
	}
	exponent, _ := strconv.Atoi(string(text[bytes.IndexByte(text, 'e')+1:]))
	kept, _ := strconv.ParseFloat(strconv.FormatInt(mantissa, 10)+"e"+strconv.Itoa(exponent-digits+1), 64)
	return math.Copysign(kept, v)
}

const (
	// ProbabilityTolerance is how far from 1 the probabilities of a valid case may
	// add up: room for the rounding in a sum of a million terms, and no more.
	ProbabilityTolerance = 1e-9

	// ProbabilitySlack is how far from 1 typed probabilities may add up and be
	// scaled to 1 rather than refused, as with three of 0.333.
	ProbabilitySlack = 0.005 + ProbabilityTolerance
)

// ScaleProbabilities makes n probabilities add up to 1, if they miss it by no more
// than ProbabilitySlack. It returns their former sum, and whether they now add up.
// A sum that is already 1 is not touched, so that an exported case reads back unchanged.
func ScaleProbabilities(n int, probability func(i int) *float64) (sum float64, ok bool) {
	for i := range n {
		sum += *probability(i)
	}
	off := math.Abs(sum - 1)
	if off > ProbabilityTolerance && off <= ProbabilitySlack {
		for i := range n {
			*probability(i) /= sum
		}
	}
	return sum, off <= ProbabilitySlack
}

// Median returns the lower median of the values above zero, or zero.
func Median(values []float64) float64 {
	positive := slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return v <= 0 })
	if len(positive) == 0 {
		return 0
	}
	slices.Sort(positive)
	return positive[(len(positive)-1)/2]
}

// FarApart reports whether two like figures differ by a factor that suggests a slip
// of units. Such slips are by 1,000; real figures can then differ threefold.
func FarApart(a, b float64) bool {
	const oddRatio = 300
	return a > 0 && b > 0 && max(a, b) >= oddRatio*min(a, b)
}
