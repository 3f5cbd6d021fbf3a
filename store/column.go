package store

import (
	"database/sql/driver"
	"fmt"
	"math"
	"reflect"
	"strings"
	"time"

	"github.com/capplan/capplan/solver/list"
	"github.com/capplan/capplan/solver/plan"
)

// column ties a column to the field that holds its value. One list of columns
// serves both to write a row and to read it, so the two cannot drift apart.
type column struct {
	name  string
	field any // a pointer
}

type columns []column

// names lists the columns for a statement.
func (cs columns) names() string {
	return strings.Join(list.Map(cs, func(c column) string { return c.name }), ", ")
}

// fields returns the destinations for a Scan.
func (cs columns) fields() []any {
	return list.Map(cs, func(c column) any { return c.field })
}

// jsonColumns ties the fields of a struct to columns that have their JSON names. It
// passes over lists, and over structs that are not embedded.
func jsonColumns[R any](row *R) (cs columns) {
	value := reflect.ValueOf(row).Elem()
	for _, field := range reflect.VisibleFields(value.Type()) {
		name, _, _ := strings.Cut(field.Tag.Get("json"), ",")
		pointer := value.FieldByIndex(field.Index).Addr().Interface()
		if number, isOptional := pointer.(*plan.Optional); isOptional {
			cs = append(cs, column{name, nullable{number}})
		} else if kind := field.Type.Kind(); kind != reflect.Slice && kind != reflect.Struct {
			cs = append(cs, column{name, pointer})
		}
	}
	return cs
}

// appendValues appends what the fields hold now.
func (cs columns) appendValues(values []any) ([]any, error) {
	for _, c := range cs {
		value, err := driver.DefaultParameterConverter.ConvertValue(c.field)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.name, err)
		}
		// SQLite would store a NaN as NULL, which reads back as a blank.
		if number, ok := value.(float64); ok && math.IsNaN(number) {
			return nil, fmt.Errorf("%s is not a number", c.name)
		}
		values = append(values, value)
	}
	return values, nil
}

// nullable stores a blank number as NULL.
type nullable struct{ number *plan.Optional }

func (n nullable) Value() (driver.Value, error) {
	if !n.number.Set {
		return nil, nil
	}
	return n.number.Value, nil
}

func (n nullable) Scan(value any) error {
	number, ok := value.(float64)
	if !ok && value != nil {
		return ErrCorrupt
	}
	*n.number = plan.Optional{Value: number, Set: ok}
	return nil
}

// timestamp stores a time as text that sorts, and that SQLite's date functions read.
type timestamp struct{ time *time.Time }

func (t timestamp) Value() (driver.Value, error) {
	return t.time.UTC().Format("2006-01-02T15:04:05.000000000Z"), nil
}

func (t timestamp) Scan(value any) (err error) {
	text, _ := value.(string)
	if *t.time, err = time.Parse(time.RFC3339, text); err != nil {
		return ErrCorrupt
	}
	return nil
}

// seconds stores a duration as a number of seconds.
type seconds struct{ duration *time.Duration }

func (s seconds) Value() (driver.Value, error) { return s.duration.Seconds(), nil }

func (s seconds) Scan(value any) error {
	number, ok := value.(float64)
	if !ok {
		return ErrCorrupt
	}
	*s.duration = time.Duration(math.Round(number * float64(time.Second)))
	return nil
}
