package lists_test

import (
	"slices"
	"strconv"
	"testing"

	"github.com/capplan/capplan/solver/internal/lists"
)

func TestMap(t *testing.T) {
	if got := lists.Map([]int{3, 1, 3}, strconv.Itoa); !slices.Equal(got, []string{"3", "1", "3"}) {
		t.Errorf("got %q", got)
	}
	if got := lists.Map([]int{}, strconv.Itoa); got != nil {
		t.Errorf("an empty list gives %#v, want nil", got)
	}
}

func TestUniqueKeepsTheOrderOfFirstAppearance(t *testing.T) {
	if got := lists.Unique([]int{3, 1, 3, 2, 1}); !slices.Equal(got, []int{3, 1, 2}) {
		t.Errorf("got %v", got)
	}
}
