package study

import (
	"reflect"
	"slices"

	"github.com/capplan/capplan/solver/plan"
	"github.com/capplan/capplan/solver/schema"
)

// pooled returns c with each set of identical plants as one plant, which has the
// sum of their amounts: of every column whose unit adds up. Sharing its output
// evenly keeps each plant's own limits, so the optimum is the same, and real fleets
// solve much faster. Only the names in a dispatch or a conflict are lost. The case
// shares memory with c.
func pooled(c *plan.Case) *plan.Case {
	type likeness struct {
		fuel                      string
		capacity, rate, fuelPrice plan.Optional
	}
	pool := *c
	pool.Plants = make([]plan.Plant, 0, len(c.Plants))
	var counts []float64
	alike := map[likeness][]int{}
	for _, plant := range c.Plants {
		key := likeness{plant.Fuel, plant.CapacityMW, plant.HeatRate, plant.FuelPrice}
		if at := slices.IndexFunc(alike[key], func(i int) bool { return twins(pool.Plants[i], plant) }); at >= 0 {
			counts[alike[key][at]]++
			continue
		}
		alike[key] = append(alike[key], len(counts))
		pool.Plants, counts = append(pool.Plants, plant), append(counts, 1)
	}
	for _, column := range plan.Model.Sheet("Plants").Columns {
		for row, count := range counts {
			if amount := column.Value(&pool, row).Number; amount.Set && column.Unit.IsAmount() {
				column.Cells.Set(&pool, row, schema.Number(amount.Value*count))
			}
		}
	}
	return &pool
}

func twins(a, b plan.Plant) bool {
	a.Name = b.Name
	return reflect.DeepEqual(a, b)
}
