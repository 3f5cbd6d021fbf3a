// Package lists has the two operations on slices that package slices lacks.
package lists

import "slices"

// Map returns what f gives for each item, in order. It returns nil for an empty list.
func Map[From, To any](list []From, f func(From) To) (mapped []To) {
	mapped = slices.Grow(mapped, len(list))
	for _, item := range list {
		mapped = append(mapped, f(item))
	}
	return mapped
}

// Unique returns each item once, in order of first appearance.
func Unique[T comparable](list []T) (unique []T) {
	seen := map[T]bool{}
	for _, item := range list {
		if !seen[item] {
			seen[item] = true
			unique = append(unique, item)
		}
	}
	return unique
}
