// Package list selects, groups and abridges the items that a result shows. No function
// changes the slice that it is given.
package list

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/capplan/capplan/solver/words"
)

// Map returns what convert makes of each item. The result is never nil.
func Map[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// Where returns the items that are wanted.
func Where[T any](items []T, isWanted func(T) bool) (wanted []T) {
	for _, item := range items {
		if isWanted(item) {
			wanted = append(wanted, item)
		}
	}
	return wanted
}

// Sum adds up an amount of each item.
func Sum[T any](items []T, amount func(T) float64) (sum float64) {
	for _, item := range items {
		sum += amount(item)
	}
	return sum
}

// First returns the first n items, or all if there are fewer.
func First[T any](items []T, n int) []T { return slices.Clip(items[:min(n, len(items))]) }

// LargestFirst returns the items in falling order of size. Those of one size keep their order.
func LargestFirst[T any, S cmp.Ordered](items []T, size func(T) S) []T {
	return slices.SortedStableFunc(slices.Values(items), func(a, b T) int { return cmp.Compare(size(b), size(a)) })
}

// Ranking returns the positions of the items, in the order of LargestFirst.
func Ranking[T any, S cmp.Ordered](items []T, size func(T) S) []int {
	positions := make([]int, len(items))
	for i := range positions {
		positions[i] = i
	}
	return LargestFirst(positions, func(i int) S { return size(items[i]) })
}

// GroupBy splits items by a key, keeping their order and that of the keys.
func GroupBy[T any, K comparable](items []T, key func(T) K) (groups [][]T) {
	position := map[K]int{}
	for _, item := range items {
		i, seen := position[key(item)]
		if !seen {
			i, groups = len(groups), append(groups, nil)
			position[key(item)] = i
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}

// Abridge returns no more than most items. If there are more, the last that it returns
// counts those that are left out: the format "And %s" gives "And 3 other changes".
func Abridge(items []string, most int, format, noun string) []string {
	if len(items) <= most {
		return items
	}
	return append(First(items, most-1), fmt.Sprintf(format, words.Count(len(items)-most+1, noun)))
}

// Few abridges items for a sentence: "Quay, Dock and 3 other plants".
func Few(items []string, most int, noun string) string {
	return words.List(Abridge(items, most, "%s", noun))
}

// Sentence returns a sentence about a Few names, or none if there are no names.
func Sentence(format string, names []string, most int, noun string) []string {
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf(format, Few(names, most, noun))}
}
