package expansion

import (
	"math"
	"slices"

	"github.com/capplan/capplan/solver/expansion/internal/search"
	"github.com/capplan/capplan/solver/expansion/internal/simplex"
)

// addClosures adds a stage's column for each family that may have closed plants by
// then, and the fixed costs of all plants.
func (m *formulation) addClosures(stage int) {
	year := m.FirstYear + m.Stages[stage].Year
	weight := m.weight(stage) / m.presentValue
	m.staying = append(m.staying, slices.Repeat([]int32{noColumn}, len(m.families)))
	for f, family := range m.families {
		best := &m.Plants[family[0]]
		if !best.mayClose(year) {
			continue
		}
		column := search.Column{Stage: stage, Cost: weight * best.fixedCost(), Hi: float64(len(family)), Integer: true}
		m.staying[stage][f] = m.addColumn(column, best.Name)
		if parent := m.Stages[stage].Parent; parent != search.NoStage && m.staying[parent][f] != noColumn {
			m.addRow(stage, []simplex.Term{{Index: m.staying[parent][f], Value: 1}, {Index: m.staying[stage][f], Value: -1}}, 0, math.Inf(1))
		}
	}
	for i := range m.certainPlants(stage) {
		m.Constant += weight * m.Plants[i].fixedCost()
	}
}

func (p *Plant) fixedCost() float64 { return p.FOMPerMW * p.CapacityMW }

// certainPlants yields the plants that are in service at a stage whatever is decided.
func (m *formulation) certainPlants(stage int) func(yield func(int) bool) {
	isDecided := make([]bool, len(m.Plants))
	for f, family := range m.families {
		for _, i := range family {
			isDecided[i] = m.staying[stage][f] != noColumn
		}
	}
	return func(yield func(int) bool) {
		for i := range m.Plants {
			if m.Plants[i].InService(m.FirstYear+m.Stages[stage].Year) && !isDecided[i] && !yield(i) {
				return
			}
		}
	}
}

// running returns the column for the amount of a candidate that runs at a stage.
func (m *formulation) running(stage, k int) int32 {
	return m.serviceColumn(stage, k, m.Stages[stage].Year-m.Candidates[k].LeadYears)
}

// reserve returns the firm MW that the decisions give at a stage, and how much of it
// the most demanding of the stage's futures needs.
func (m *formulation) reserve(stage int) (terms []simplex.Term, needed float64) {
	for _, s := range m.futures[stage] {
		needed = max(needed, m.Conditions[s][m.Stages[stage].Year].RequiredMW().Value)
	}
	for i := range m.certainPlants(stage) {
		needed -= m.Plants[i].CapacityMW * m.Plants[i].FirmPerMW()
	}
	for k := range m.Candidates {
		terms = appendTerm(terms, m.running(stage, k), m.unitMW(k)*m.Candidates[k].FirmPerMW())
	}
	for f, family := range m.families {
		plant := &m.Plants[family[0]]
		terms = appendTerm(terms, m.staying[stage][f], plant.CapacityMW*plant.FirmPerMW())
	}
	return terms, needed
}

func (m *formulation) addReserve() {
	for stage := range m.Stages {
		if terms, needed := m.reserve(stage); needed > 0 {
			m.addRow(stage, terms, needed, math.Inf(1))
		}
	}
}

// addOperation adds a period for each distinct year of each stage. Equal years share
// an operation, which starts from what the session knows of it.
func (m *formulation) addOperation(session *Session) {
	m.operations = map[fingerprint]*search.Operation{}
	for stage := range m.Stages {
		units, flexible, inputs := m.inputs(stage)
		first, y := len(m.Periods), m.Stages[stage].Year
		for _, s := range m.futures[stage] {
			n := &m.Conditions[s][y]
			operation := &search.Operation{Year: m.year(n), Units: units, Flexible: flexible}
			key := m.fingerprint(n, operation.Year, units, flexible)
			if m.operations[key] == nil {
				m.operations[key] = session.recall(key, operation)
			}
			operation = m.operations[key]
			at := slices.IndexFunc(m.Periods[first:], func(p search.Period) bool { return p.Operation == operation })
			if at < 0 {
				at = len(m.Periods) - first
				column := search.Column{Stage: stage, Hi: 1 + 2*(m.worstOperation(n)+m.closableCost())/m.Money}
				m.Periods = append(m.Periods, search.Period{Stage: stage, Column: m.addColumn(column, ""), Operation: operation, Inputs: inputs})
			}
			weight := m.AllFutures()[s].Probability * m.Discount(m.FirstYear+y)
			m.Columns[m.Periods[first+at].Column].Cost += weight * m.Money / m.presentValue
		}
	}
}

// closableCost returns the fixed cost a year of all the plants that may close.
func (m *formulation) closableCost() (cost float64) {
	for _, family := range m.families {
		for _, i := range family {
			cost += m.Plants[i].fixedCost()
		}
	}
	return cost
}

// inputs returns the units of each kind that a stage is sure of, the kinds that its
// decisions add to, and how its columns do so.
func (m *formulation) inputs(stage int) (units []float64, flexible []int, inputs []search.Input) {
	units = make([]float64, len(m.kinds))
	for i := range m.certainPlants(stage) {
		units[m.kindOf[i]]++
	}
	for k := range m.Candidates {
		if m.running(stage, k) != noColumn {
			flexible = append(flexible, m.candidateKind(k))
		}
	}
	for f, family := range m.families {
		for _, i := range family {
			if m.staying[stage][f] != noColumn {
				flexible = append(flexible, m.kindOf[i])
			}
		}
	}
	slices.Sort(flexible)
	flexible = slices.Compact(flexible)
	place := func(kind int) int {
		at, _ := slices.BinarySearch(flexible, kind)
		return at
	}

	for k := range m.Candidates {
		if column := m.running(stage, k); column != noColumn {
			piece := search.Piece{Plant: place(m.candidateKind(k)), Width: math.MaxFloat64, Units: m.unitMW(k)}
			inputs = append(inputs, search.Input{Column: column, Pieces: []search.Piece{piece}})
		}
	}
	for f, family := range m.families {
		if column := m.staying[stage][f]; column != noColumn {
			input := search.Input{Column: column}
			for _, i := range family {
				extra := m.Plants[i].fixedCost() - m.Plants[family[0]].fixedCost()
				input.Pieces = append(input.Pieces, search.Piece{Plant: place(m.kindOf[i]), Width: 1, Units: 1, Cost: extra})
			}
			inputs = append(inputs, input)
		}
	}
	return units, flexible, inputs
}
