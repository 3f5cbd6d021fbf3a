package problemfile

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/capplan/capplan/solver/fixedcharge"
	"github.com/capplan/capplan/solver/words"
)

func entry(index int, of string) string { return fmt.Sprintf("entry %d of %s", index+1, of) }

// describe names a JSON value in a message.
func describe(value any) string {
	switch v := value.(type) {
	case nil:
		return "null"
	case string:
		return fmt.Sprintf("the text %.40q", v)
	case []any:
		return "a list"
	case map[string]any:
		return "an object"
	default:
		return fmt.Sprintf("%.40s", fmt.Sprint(v))
	}
}

// number returns NaN for what is not one, which no later check then complains of.
func (r *reader) number(place string, value any) float64 {
	text, isNumber := value.(json.Number)
	number, err := text.Float64()
	switch {
	case !isNumber:
		r.faultf("%s is %s, but must be a plain number, such as 2.5", place, describe(value))
	case err != nil:
		r.faultf("%s is %s, which is too large", place, describe(value))
	default:
		return number
	}
	return math.NaN()
}

func (r *reader) amount(place string, value any) float64 {
	number := r.number(place, value)
	if number < 0 {
		r.faultf("%s is %v, but cannot be negative", place, number)
	}
	return number
}

// numbers reads a list, for which a lone number may stand.
func (r *reader) numbers(place string, value any) []float64 {
	items, isList := value.([]any)
	if !isList && value != nil {
		return []float64{r.number(place, value)}
	}
	numbers := make([]float64, len(items))
	for i, item := range items {
		numbers[i] = r.number(entry(i, place), item)
	}
	return numbers
}

// list is some numbers and their place in the file.
type list struct {
	place   string
	numbers []float64
}

func nested(value any) bool {
	items, _ := value.([]any)
	return slices.ContainsFunc(items, func(item any) bool { _, isList := item.([]any); return isList })
}

// lists reads a list of lists, for which a lone list may stand.
func (r *reader) lists(key string) (lists []list) {
	value := r.values[key]
	items, isList := value.([]any)
	if value == nil || isList && len(items) == 0 {
		return nil
	}
	if !nested(value) {
		return []list{{key, r.numbers(key, value)}}
	}
	for i, item := range items {
		place := fmt.Sprintf("row %d of %s", i+1, key)
		lists = append(lists, list{place, r.numbers(place, item)})
	}
	return lists
}

// matrix reads rows that have a coefficient for each variable.
func (r *reader) matrix(key string) (rows [][]fixedcharge.Term) {
	for _, row := range r.lists(key) {
		if len(row.numbers) != len(r.Cost) {
			r.faultf("%s has %s, but c has %d; give one for each variable", row.place, words.Count(len(row.numbers), "number"), len(r.Cost))
		}
		var terms []fixedcharge.Term
		for column, value := range row.numbers {
			if value != 0 {
				terms = append(terms, fixedcharge.Term{Column: column, Value: value})
			}
		}
		rows = append(rows, terms)
	}
	return rows
}

func (r *reader) fits(key string, length, rows int, matrix string) bool {
	if length != rows {
		r.faultf("%s has %s, but %s has %s; give one for each row", key, words.Count(length, "value"), matrix, words.Count(rows, "row"))
	}
	return length == rows
}

// perRow reads a list with a value for each row of a matrix, or one value for
// them all. It returns nil for a list of the wrong length.
func perRow[T any](r *reader, key string, value any, rows int, matrix string, read func(place string, value any) T) []T {
	items, isList := value.([]any)
	if !isList {
		return slices.Repeat([]T{read(key, value)}, rows)
	}
	if !r.fits(key, len(items), rows, matrix) {
		return nil
	}
	values := make([]T, rows)
	for i, item := range items {
		values[i] = read(entry(i, key), item)
	}
	return values
}
