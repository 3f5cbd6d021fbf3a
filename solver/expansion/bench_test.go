package expansion_test

import (
	"runtime"
	"testing"
	"time"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
)

// BenchmarkLarge solves cases at the stated limits, and one to a gap that it cannot
// reach. Run them one at a time, as the memory is that of the whole process.
func BenchmarkLarge(b *testing.B) {
	for _, large := range []struct {
		name  string
		c     func(seed uint64) *expansion.Case
		gap   float64
		limit time.Duration
	}{
		{"50-years", expansiontest.Shape{Years: 50, Futures: 3}.Sampled, expansion.DefaultGap, expansion.DefaultTimeLimit},
		{"200-futures", expansiontest.Shape{Years: 20, Futures: 200}.Thermal, expansion.DefaultGap, expansion.DefaultTimeLimit},
		{"1000-plants", expansiontest.Shape{Years: 20, Futures: 3, Plants: 1000}.Full, expansion.DefaultGap, expansion.DefaultTimeLimit},
		{"40-weathers", expansiontest.Shape{Years: 20, Futures: 3, Weathers: 40}.Full, expansion.DefaultGap, expansion.DefaultTimeLimit},
		{"endless", expansiontest.Shape{Years: 30, Futures: 9}.Thermal, 0, 2 * time.Minute},
	} {
		b.Run(large.name, func(b *testing.B) {
			c, request := large.c(1), requestFor(large.gap, runtime.GOMAXPROCS(0))
			request.TimeLimit = large.limit
			for b.Loop() {
				b.ReportMetric(100*mustSolve(b, expansion.NewSession(), c, request).Gap.Value, "gap-%")
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.Sys>>20), "peak-MB")
		})
	}
}
