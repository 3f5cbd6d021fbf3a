package reliability_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"

	"github.com/capplan/capplan/solver/expansion/internal/reliability"
)

// Two units of 100 MW are both out 1% of the time, and one of them 18%.
func Example() {
	fleet := reliability.NewFleet([]reliability.Units{{Count: 2, MW: 100, Availability: 0.9}})
	load := reliability.Load{MW: []float64{150, 100}, Hours: []float64{100, 1000}}
	lole, eue := fleet.Loss(load)
	fmt.Printf("%.0f hours, %.0f MWh; %g MW more for 12 hours\n", lole, eue, fleet.FirmMWFor(load, 12))
	// Output: 29 hours, 2050 MWh; 50 MW more for 12 hours
}

// exactLoss keeps the chance of every capacity, in whole thousandths of a MW.
func exactLoss(units []reliability.Units) func(load reliability.Load, firmMW float64) (lole, eue float64) {
	chances := map[int]float64{0: 1}
	for _, u := range units {
		for range u.Count {
			next := map[int]float64{}
			for kw, chance := range chances {
				next[kw] += chance * (1 - u.Availability)
				next[kw+int(math.Round(u.MW*1000))] += chance * u.Availability
			}
			chances = next
		}
	}
	return func(load reliability.Load, firmMW float64) (lole, eue float64) {
		for kw, chance := range chances {
			for h, mw := range load.MW {
				if short := mw - firmMW - float64(kw)/1000; short > 1e-9 {
					lole += chance * load.Hours[h]
					eue += chance * load.Hours[h] * short
				}
			}
		}
		return lole, eue
	}
}

// randomSystem draws sizes and demands that are multiples of step, so that many tie.
func randomSystem(seed uint64, groups int, step, mostMW float64, rows int) ([]reliability.Units, reliability.Load) {
	r := rand.New(rand.NewPCG(seed, 0))
	units, total := make([]reliability.Units, groups), 0.0
	for i := range units {
		units[i] = reliability.Units{Count: 1, MW: step * math.Ceil(r.Float64()*mostMW/step), Availability: 0.85 + 0.01*float64(r.IntN(16))}
		if groups < 20 {
			units[i].Count = r.IntN(4)
		}
		total += float64(units[i].Count) * units[i].MW
	}
	var load reliability.Load
	for range rows {
		load.MW = append(load.MW, step*math.Round(total*(1.2*r.Float64()-0.1)/step))
		load.Hours = append(load.Hours, float64(r.IntN(9)))
	}
	return units, load
}

func TestMatchesEveryCombinationOfOutages(t *testing.T) {
	for seed := range uint64(120) {
		groups, step := int(seed%30), []float64{5, 0.1, 0.001}[seed/40]
		mostMW := 40 * step
		if groups <= 5 {
			mostMW = 400
		}
		units, load := randomSystem(seed, groups, step, mostMW, 20)
		fleet, exact := reliability.NewFleet(units), exactLoss(units)
		lole, eue := fleet.Loss(load)
		wantLOLE, wantEUE := exact(load, 0)
		if !scalar.EqualWithinAbsOrRel(lole, wantLOLE, 1e-12, 1e-10) || !scalar.EqualWithinAbsOrRel(eue, wantEUE, 1e-12, 1e-10) {
			t.Errorf("seed %d: got %v h and %v MWh, want %v and %v", seed, lole, eue, wantLOLE, wantEUE)
		}
		for _, target := range []float64{0, 0.01, 2.4, 1000} {
			firm := fleet.FirmMWFor(load, target)
			with, _ := exact(load, firm)
			withLess, _ := exact(load, firm-1e-5)
			if with > target+1e-10 || firm > 0 && withLess <= target {
				t.Errorf("seed %d: %v MW loses %v h and a little less loses %v h, for a target of %v", seed, firm, with, withLess, target)
			}
		}
	}
}

func TestCapacityEqualToDemandIsEnough(t *testing.T) {
	units := []reliability.Units{{Count: 1, MW: 0.7, Availability: 0.5}, {Count: 1, MW: 0.1, Availability: 1}, {Count: 1, MW: 9}}
	if lole, _ := reliability.NewFleet(units).Loss(reliability.Load{MW: []float64{0.8}, Hours: []float64{10}}); lole != 5 {
		t.Errorf("got %v hours, want 5", lole)
	}
}

func TestAShortfallOfRoundingIsNoLoss(t *testing.T) {
	fleet := reliability.NewFleet([]reliability.Units{{Count: 1, MW: 10, Availability: 0.75}})
	load := reliability.Load{MW: []float64{1e-7, 10 + 1e-7, 12}, Hours: []float64{100, 8, 1}, RoundingMW: 1e-6}
	lole, eue := fleet.Loss(load)
	if firm := fleet.FirmMWFor(load, 2.25); lole != 3 || math.Abs(eue-24.5) > 1e-6 || firm != 2 {
		t.Errorf("got %v hours, %v MWh and %v MW to add, want 3, 24.5 and 2", lole, eue, firm)
	}
}

// Sizes a hair off whole MW force a rounded grid, and change next to nothing else.
func TestRoundedGridStaysClose(t *testing.T) {
	for _, groups := range []int{40, 1000} {
		units, load := randomSystem(1, groups, 1, 200, 0)
		total := 0.0
		for _, u := range units {
			total += u.MW
		}
		for h := range 2000 {
			load.MW = append(load.MW, total*(0.7+0.2*float64(h)/1999)+0.123)
			load.Hours = append(load.Hours, 1)
		}
		wantLOLE, wantEUE := reliability.NewFleet(units).Loss(load)
		units[0].MW += 0.0001
		lole, eue := reliability.NewFleet(units).Loss(load)
		if lole == wantLOLE || !scalar.EqualWithinRel(lole, wantLOLE, 1e-3) || !scalar.EqualWithinRel(eue, wantEUE, 1e-3) {
			t.Errorf("%d units: got %v h and %v MWh, want nearly %v and %v", groups, lole, eue, wantLOLE, wantEUE)
		}
	}
}

// With even odds, an odd number of units is as likely to be below half as above.
func TestAMillionSmallUnits(t *testing.T) {
	fleet := reliability.NewFleet([]reliability.Units{{Count: 1_000_001, MW: 0.002, Availability: 0.5}})
	if lole, _ := fleet.Loss(reliability.Load{MW: []float64{1000.001}, Hours: []float64{2}}); math.Abs(lole-1) > 1e-6 {
		t.Errorf("got %v hours, want 1", lole)
	}
}

// BenchmarkYear measures one year of 8,784 hours that misses its target.
func BenchmarkYear(b *testing.B) {
	for _, size := range []struct {
		units int
		step  float64
	}{{100, 1}, {100, 0.1}, {1000, 0.001}} {
		units, load := randomSystem(1, size.units, size.step, 200, 8784)
		b.Run(fmt.Sprintf("units=%d/step=%g", size.units, size.step), func(b *testing.B) {
			for b.Loop() {
				fleet := reliability.NewFleet(units)
				fleet.Loss(load)
				fleet.FirmMWFor(load, 2.4)
			}
		})
	}
}
