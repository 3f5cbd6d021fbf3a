package chart

import "math"

// Row is a named line of a bar chart.
type Row struct {
	Name   string
	Value  string // written in a column on the right
	Strong bool
	Joined bool // a thread runs from the end of its last bar to the next row
	Apart  bool // its bars lie one under another, not on one line
	Bars   []Bar
}

// Bar spans two values. One that starts off zero makes a stack, a waterfall or a tornado.
type Bar struct {
	Key
	From, To float64
	Tip      string
}

// Bars draws level bars, which leave room for names of any length. They are cut
// off at the ends of the axis.
func Bars(summary string, width float64, axis Axis, rows []Row) *Figure {
	const pitch, thickness, foot = 32, 18, 44
	bottom := float64(pitch*len(rows)) + 4
	f := &Figure{Summary: summary, Width: width, Height: bottom + foot}

	var names, values float64
	for _, row := range rows {
		f.Summary += " " + row.Name + ": " + row.Value + "."
		names, values = max(names, min(textWidth(row.Name), width/3)), max(values, textWidth(row.Value))
	}
	from := math.Ceil(names) + 16
	to := max(width-math.Ceil(values)-20, from+60)
	x := axis.divide(max(2, int((to-from)/80)))
	x.from, x.to = from, to
	f.Frame, f.Truncated = Box{from, 0, to - from, bottom}, x.low > 0

	for _, t := range x.ticks {
		f.rule(rule, x.pixel(t.value), 0, x.pixel(t.value), bottom)
		f.label(x.pixel(t.value), bottom+16, "middle", "", t.text)
	}
	f.label((from+to)/2, f.Height-5, "middle", "title", x.title)

	for i, row := range rows {
		middle, class := pitch*(float64(i)+0.5), "name"
		if row.Strong {
			class = "name strong"
		}
		f.label(0, middle+4, "start", class, shorten(row.Name, names))
		f.label(width, middle+4, "end", class, row.Value)
		if row.Joined {
			end := x.pixel(row.Bars[len(row.Bars)-1].To)
			f.rule(base, end, middle, end, middle+pitch)
		}
		for k, bar := range row.Bars {
			if bar.From == bar.To {
				continue
			}
			left, right := x.pixel(min(bar.From, bar.To)), x.pixel(max(bar.From, bar.To))
			top, height := middle-thickness/2, float64(thickness)
			if row.Apart {
				height /= float64(len(row.Bars))
				top += height * float64(k)
			}
			f.addShape(bar.Key, rectangle(left, top, max(right, left+1), top+height), bar.Tip)
		}
	}
	return f
}
