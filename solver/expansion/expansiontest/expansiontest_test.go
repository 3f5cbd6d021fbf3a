package expansiontest_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/capplan/capplan/solver/expansion"
	"github.com/capplan/capplan/solver/expansion/expansiontest"
)

func ExampleShape() {
	c := expansiontest.Shape{Years: 20, Futures: 9}.Sampled(1)
	fmt.Println(c.Name, "has", len(c.Plants), "plants and", len(c.Candidates), "candidates")
	// Output: sampled-y20-f9-h96 has 76 plants and 7 candidates
}

func TestCasesAreValid(t *testing.T) {
	cases := []*expansion.Case{
		expansiontest.Shape{Years: 1, Futures: 1, Plants: 1}.Thermal(1),
		expansiontest.Shape{Years: 20, Futures: 90, Weathers: 2, Reservoirs: 10}.Thermal(2),
		expansiontest.Shape{Years: 10, Futures: 2, Weathers: 2, Plants: 720}.Sampled(3),
		expansiontest.Shape{Years: 20, Futures: 9}.Full(4),
	}
	for seed := range uint64(1000) {
		cases = append(cases, expansiontest.Tiny(seed), expansiontest.Small(seed))
	}
	for _, c := range cases {
		if err := c.Validate(); err != nil {
			t.Errorf("%s: %v", c.Name, err)
		}
	}
}

// noteFields records of each field under v, by its path, whether it is ever filled in.
func noteFields(v reflect.Value, path string, isUsed map[string]bool) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			noteFields(v.Field(i), path+"."+v.Type().Field(i).Name, isUsed)
		}
	case reflect.Slice:
		isUsed[path] = isUsed[path] || v.Len() > 0
		for i := range v.Len() {
			noteFields(v.Index(i), path, isUsed)
		}
	default:
		isUsed[path] = isUsed[path] || !v.IsZero()
	}
}

func TestSmallCasesUseEveryColumnAndQuantity(t *testing.T) {
	isUsed := map[string]bool{".Description": true, ".Currency": true}
	quantities := map[expansion.Quantity]bool{}
	for seed := range uint64(100) {
		c := expansiontest.Small(seed)
		noteFields(reflect.ValueOf(*c), "", isUsed)
		for _, trend := range c.Outlook {
			quantities[trend.Quantity] = true
		}
	}
	for path, isFilled := range isUsed {
		if !isFilled {
			t.Errorf("no case has %s", path)
		}
	}
	if want := expansion.Model.Sheet("Outlook").Column("quantity").Choices; len(quantities) != len(want) {
		t.Errorf("got the quantities %v, want %v", quantities, want)
	}
}
