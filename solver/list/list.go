// Package list has the operations on slices that package slices lacks. No function
// changes the slice that it is given.
package list

import (
	"cmp"
	"slices"
)

// Map returns what convert makes of each item. The result is never nil, so in JSON it is a list.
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

// Count returns how many items are wanted.
func Count[T any](items []T, isWanted func(T) bool) (n int) {
	for _, item := range items {
		if isWanted(item) {
			n++
		}
	}
	return n
}

// Find returns the first item that is wanted, or else the zero value.
func Find[T any](items []T, isWanted func(T) bool) (found T) {
	if i := slices.IndexFunc(items, isWanted); i >= 0 {
		return items[i]
	}
	return found
}

// Unique returns each item once, in order of first appearance.
func Unique[T comparable](items []T) []T {
	seen := map[T]bool{}
	return Where(items, func(item T) bool {
		isNew := !seen[item]
		seen[item] = true
		return isNew
	})
}

// Positions returns the position of each item, by its name.
func Positions[T any](items []T, name func(T) string) map[string]int {
	positions := make(map[string]int, len(items))
	for i, item := range items {
		positions[name(item)] = i
	}
	return positions
}

// Sum adds up an amount of each item.
func Sum[T any, N int | int64 | float64](items []T, amount func(T) N) (sum N) {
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
