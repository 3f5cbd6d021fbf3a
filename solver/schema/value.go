package schema

import (
	"encoding/json"
	"strconv"
)

// Optional is a number that may be blank. The zero value is blank.
type Optional struct {
	Value float64
	Set   bool
}

// Some returns an Optional that holds v.
func Some(v float64) Optional { return Optional{Value: v, Set: true} }

// Or returns the number, or fallback when it is blank.
func (o Optional) Or(fallback float64) float64 {
	if o.Set {
		return o.Value
	}
	return fallback
}

// MarshalJSON writes a blank as null.
func (o Optional) MarshalJSON() ([]byte, error) {
	if !o.Set {
		return []byte("null"), nil
	}
	return json.Marshal(o.Value)
}

// UnmarshalJSON reads null as a blank.
func (o *Optional) UnmarshalJSON(data []byte) error {
	*o = Optional{Set: string(data) != "null"}
	return json.Unmarshal(data, &o.Value)
}

// Value is the content of a cell: text, a number, or a blank (the zero Value).
type Value struct {
	Text   string
	Number Optional
}

// Number returns a Value that holds v.
func Number(v float64) Value { return Value{Number: Some(v)} }

// String returns the text, or the number with all its digits.
func (v Value) String() string {
	if v.Number.Set {
		return strconv.FormatFloat(v.Number.Value, 'f', -1, 64)
	}
	return v.Text
}

// MarshalJSON writes a number, a string, or null for a blank.
func (v Value) MarshalJSON() ([]byte, error) {
	if v.Text != "" {
		return json.Marshal(v.Text)
	}
	return v.Number.MarshalJSON()
}
