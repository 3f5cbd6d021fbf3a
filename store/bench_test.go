package store_test

import (
	"fmt"
	"testing"

	"github.com/capplan/capplan/solver/expansion/expansiontest"
	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/store"
)

func BenchmarkOpen(b *testing.B) {
	path := populate(b, newPath(b))
	for b.Loop() {
		s, err := store.OpenExisting(b.Context(), path)
		check(b, err)
		check(b, s.Close())
	}
}

func BenchmarkVersion(b *testing.B) {
	for _, rows := range []int{20_000, 200_000} {
		s, c := open(b, newPath(b)), sampleCase("north", 1, rows/3)
		v := importCase(b, s, c)
		b.Run(fmt.Sprint("import/rows=", rows), func(b *testing.B) {
			for b.Loop() {
				c.CO2Price++
				importCase(b, s, c)
			}
		})
		b.Run(fmt.Sprint("load/rows=", rows), func(b *testing.B) {
			for b.Loop() {
				_, err := s.Case(b.Context(), v)
				check(b, err)
			}
		})
	}
}

func BenchmarkSaveRun(b *testing.B) {
	for _, logRows := range []int{0, plan.DefaultLogLimit} {
		b.Run(fmt.Sprint("logs=", logRows), func(b *testing.B) {
			s := open(b, newPath(b))
			run := sampleRun(importCase(b, s, sampleCase("north", 1, 3)), 1, logRows)
			for b.Loop() {
				saveRun(b, s, run)
			}
		})
	}
}

// BenchmarkList reads a database of 10,000 runs of 100 cases.
func BenchmarkList(b *testing.B) {
	s := open(b, newPath(b))
	for i := range 100 {
		v := importCase(b, s, sampleCase(nameOf(i), 1, 3))
		for seed := range uint64(100) {
			saveRun(b, s, sampleRun(v, seed, 0))
		}
	}
	b.Run("runs", func(b *testing.B) {
		for b.Loop() {
			runs, err := s.Runs(b.Context(), store.RunFilter{})
			check(b, err)
			same(b, "runs", len(runs), 10_000)
		}
	})
	b.Run("cases", func(b *testing.B) {
		for b.Loop() {
			cases, err := s.Cases(b.Context(), store.CaseFilter{})
			check(b, err)
			same(b, "cases", len(cases), 100)
		}
	})
}

// BenchmarkHours stores and loads an expansion case with every hour of some weathers.
func BenchmarkHours(b *testing.B) {
	for _, weathers := range []int{1, 40} {
		c := expansiontest.Shape{Years: 10, Futures: 1, Weathers: weathers, Plants: 20}.Full(1)
		s := open(b, newPath(b))
		for _, step := range []struct {
			name   string
			change *float64
		}{{"new", &c.Hours.Load[0]}, {"shared", &c.CO2Price}} {
			b.Run(fmt.Sprintf("import-%s/weathers=%d", step.name, weathers), func(b *testing.B) {
				for b.Loop() {
					*step.change += 0.01
					saveCase(b, s, "north", c)
				}
			})
		}
		v := saveCase(b, s, "north", c)
		b.Run(fmt.Sprint("load/weathers=", weathers), func(b *testing.B) {
			for b.Loop() {
				_, err := s.Content(b.Context(), v)
				check(b, err)
			}
		})
	}
}
