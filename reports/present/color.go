package present

import (
	"fmt"
	"hash/fnv"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Color is an RGB colour in the form "#1F3A5F".
type Color string

// The colours of things that are not fuels.
const (
	FleetColor    Color = "#3D6591" // the existing plants as a whole
	NewPlantColor Color = "#D1495B" // kept apart from every fuel
	BandColor     Color = "#2F8FD6" // the steps that stand for a curve of demand
	DemandColor   Color = "#1B2733"
)

// fuelColors gives the usual fuels the colours that planners know them by.
// Where a name holds the words of two entries, the earlier one wins.
var fuelColors = []struct {
	color Color
	words []string
}{
	{"#A9B4BF", []string{strings.ToLower(NoFuel), "other", "その他"}},
	{"#6FA35B", []string{"biomass", "biogas", "wood", "バイオマス"}},
	{"#8C7356", []string{"lignite", "brown", "peat", "褐炭"}},
	{"#565E68", []string{"coal", "石炭"}},
	{"#F2C57C", []string{"lng"}},
	{"#E9A23B", []string{"gas", "ng", "ガス", "天然ガス"}},
	{"#C08A6B", []string{"diesel", "distillate", "軽油"}},
	{"#8A5A44", []string{"oil", "hfo", "石油", "重油"}},
	{"#8672B5", []string{"nuclear", "uranium", "原子力", "ウラン"}},
	{"#4A97CF", []string{"hydro", "water", "水力"}},
	{"#6CC3B5", []string{"wind", "風力"}},
	{"#F2D84B", []string{"solar", "pv", "太陽光"}},
	{"#A8743A", []string{"geothermal", "地熱"}},
	{"#8F9A4E", []string{"waste", "廃棄物"}},
	{"#3AAFC4", []string{"hydrogen", "水素"}},
	{"#C77FB0", []string{"storage", "battery", "蓄電池"}},
	{"#4F8A83", []string{"import", "imports", "contract", "purchase", "購入"}},
}

// FuelColor returns the colour of a fuel. It depends on the name alone, so a
// fuel looks the same in every case, report and page. A name such as "Imported
// coal" gets its own shade of coal.
func FuelColor(fuel string) Color {
	name := strings.ToLower(width.Fold.String(strings.TrimSpace(fuelLabel(fuel))))
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	for _, known := range fuelColors {
		if slices.Contains(known.words, name) {
			return known.color
		}
		if slices.ContainsFunc(words, func(w string) bool { return slices.Contains(known.words, w) }) {
			return known.color.Tint(0.15 + 0.35*spread(name))
		}
	}
	// The hues stop short of red, which belongs to new plant.
	return muted(40 + 270*spread(name))
}

// spareColors stand in for those that are too like another in one chart.
var spareColors = []Color{"#3D6591", "#8F9A4E", "#A8743A", "#C77FB0", "#3AAFC4", "#8672B5", "#A9B4BF", "#E9A23B", "#4F8A83"}

// FuelColors returns the FuelColor of each of some names that are shown together,
// except that one too like another gives way to a spare colour. The usual fuels keep theirs.
func FuelColors(names []string) map[string]Color {
	colors := map[string]Color{}
	isDistinct := func(c Color) bool {
		const least = 60 // distance in RGB
		for _, other := range colors {
			r, g, b := c.channels()
			otherR, otherG, otherB := other.channels()
			if math.Hypot(math.Hypot(r-otherR, g-otherG), b-otherB) < least {
				return false
			}
		}
		return true
	}
	for _, name := range names {
		for _, known := range fuelColors {
			if FuelColor(name) == known.color && !slices.Contains(slices.Collect(maps.Values(colors)), known.color) {
				colors[name] = known.color
			}
		}
	}
	for _, name := range names {
		if colors[name] == "" {
			choices := append([]Color{FuelColor(name)}, spareColors...)
			colors[name] = choices[max(0, slices.IndexFunc(choices, isDistinct))]
		}
	}
	return colors
}

// spread maps a name to [0, 1). The golden-ratio multiplier sends names that
// differ only in their last character far apart.
func spread(name string) float64 {
	h := fnv.New32a()
	_, _ = h.Write([]byte(name)) // a hash never fails
	return float64(h.Sum32()*0x9E3779B9) / (1 << 32)
}

// muted returns a soft colour of the given hue, in degrees.
func muted(hue float64) Color {
	channel := func(peak float64) float64 { return 145 + 60*math.Cos((hue-peak)*math.Pi/180) }
	return rgb(channel(0), channel(120), channel(240))
}

// Tint mixes the colour with a share of white.
func (c Color) Tint(share float64) Color {
	r, g, b := c.channels()
	mix := func(v float64) float64 { return v + share*(255-v) }
	return rgb(mix(r), mix(g), mix(b))
}

func (c Color) channels() (red, green, blue float64) {
	var r, g, b int
	_, _ = fmt.Sscanf(string(c), "#%02X%02X%02X", &r, &g, &b) // Only our own colours get here.
	return float64(r), float64(g), float64(b)
}

func rgb(r, g, b float64) Color { return Color(fmt.Sprintf("#%02X%02X%02X", int(r), int(g), int(b))) }
