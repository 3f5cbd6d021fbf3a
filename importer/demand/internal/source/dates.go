package source

import (
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/importer/demand/internal/stamp"
	"github.com/capplan/capplan/solver/list"
)

// dateOrders returns the orders that the table's own dates leave open. An order
// must make a day of each of them, and of those that do, the right one packs the
// days most closely: 1 to 12 January are nearer together than twelve firsts.
func (t *scanned) dateOrders() (stamp.Order, error) {
	allowed := stamp.DayFirst | stamp.MonthFirst | stamp.YearFirst
	var dates []stamp.Date
	var witness entry
	for i, e := range t.entries {
		if i > 0 && e.date == t.entries[i-1].date {
			continue
		}
		dates = append(dates, e.date)
		if e.date.Orders&^stamp.YearFirst == 0 { // 2023-01-31 says nothing of how the others are written.
			continue
		}
		if allowed&e.date.Orders == 0 {
			return 0, fmt.Errorf("%s: the date has its day and month the other way round from row %d; write all dates one way", t.origin.Row(int(e.row)), witness.row)
		}
		if allowed&e.date.Orders != allowed {
			allowed, witness = allowed&e.date.Orders, e
		}
	}
	var closest stamp.Order
	shortest := int64(math.MaxInt64)
	for _, order := range stamp.Orders {
		if allowed&order == 0 {
			continue
		}
		if length := spanOf(dates, order); length < shortest {
			closest, shortest = order, length
		} else if length == shortest {
			closest |= order
		}
	}
	return closest, nil
}

func spanOf(dates []stamp.Date, order stamp.Order) int64 {
	days := list.Map(dates, func(date stamp.Date) int64 { return date.Midnight(order) })
	return slices.Max(days) - slices.Min(days)
}

// chooseOrders gives each table its order. One that cannot tell, such as a file
// of a single day, follows the others.
func chooseOrders(tables []*scanned) (err error) {
	var shown stamp.Order
	for _, t := range tables {
		if t.order, err = t.dateOrders(); err != nil {
			return err
		}
		if isSingle(t.order) {
			shown |= t.order
		}
	}
	for _, t := range tables {
		if isSingle(t.order & shown) {
			t.order &= shown
			continue
		}
		open := t.order
		t.order &= -t.order // any one of them, if they all give the same days
		for _, e := range t.entries {
			for _, order := range stamp.Orders {
				if e.date.IsOpen() && open&order != 0 && e.date.Midnight(order) != e.date.Midnight(t.order) {
					return fmt.Errorf("%s: nothing shows whether the day or the month comes first; give the files of the whole year together, or write dates as 2023-01-31", t.origin.Row(int(e.row)))
				}
			}
		}
	}
	return nil
}

func isSingle(order stamp.Order) bool { return order != 0 && order&(order-1) == 0 }
