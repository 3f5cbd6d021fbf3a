package expansion

import (
	"crypto/sha256"
	"encoding/binary"
	"math"
	"sync"

	"github.com/capplan/capplan/solver/expansion/internal/dispatch"
	"github.com/capplan/capplan/solver/expansion/internal/search"
)

// sessionBytes bounds the memory of a session. Beyond it, the session keeps only what
// its latest solve used.
const sessionBytes = 100 << 20

// Session carries dispatches and their cuts from one solve to the next. They hold for
// any year that runs the same, whichever case it is in, so a what-if dispatches only
// the years that it changes. It is safe for concurrent use.
type Session struct {
	sizes search.Sizes

	mu         sync.Mutex
	operations map[fingerprint]*search.Operation
}

// NewSession returns a session that knows nothing yet.
func NewSession() *Session {
	return &Session{sizes: search.DefaultSizes, operations: map[fingerprint]*search.Operation{}}
}

// recall returns the session's copy of an operation, or else the operation itself.
func (s *Session) recall(key fingerprint, operation *search.Operation) *search.Operation {
	s.mu.Lock()
	defer s.mu.Unlock()
	if known := s.operations[key]; known != nil {
		return known.Clone()
	}
	return operation
}

// keep takes over the operations of a finished solve.
func (s *Session) keep(operations map[fingerprint]*search.Operation) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for key, operation := range operations {
		if known := s.operations[key]; known != nil {
			operation.Learn(known)
		}
		s.operations[key] = operation
	}
	size := 0
	for _, operation := range s.operations {
		size += operation.Size()
	}
	if size > sessionBytes {
		s.operations = operations
	}
}

// fingerprint identifies a list of numbers.
type fingerprint [sha256.Size]byte

func fingerprintOf(lists ...[]float64) fingerprint {
	var text []byte
	for _, list := range lists {
		text = binary.LittleEndian.AppendUint64(text, uint64(len(list)))
		for _, v := range list {
			text = binary.LittleEndian.AppendUint64(text, math.Float64bits(v))
		}
	}
	return sha256.Sum256(text)
}

// fingerprint identifies a year's dispatch with given units, of which some are flexible.
func (f *fleet) fingerprint(n *Conditions, y *dispatch.Year, units []float64, flexible []int) fingerprint {
	var weathers, limits, plants, kinds []float64
	for _, w := range n.Weathers {
		for key := f.weatherKeys[w][:]; len(key) > 0; key = key[4:] {
			weathers = append(weathers, float64(binary.LittleEndian.Uint32(key)))
		}
	}
	for _, limit := range y.Limits {
		limits = append(limits, limit.Amount, limit.Penalty)
	}
	for _, p := range y.Plants {
		plants = append(plants, p.MW, p.Cost, float64(p.Profile), p.EnergyLimit, p.StorageHours, float64(len(p.Uses)))
		for _, use := range p.Uses {
			plants = append(plants, float64(use.Limit), use.PerMWh)
		}
	}
	for _, kind := range flexible {
		kinds = append(kinds, float64(kind))
	}
	return fingerprintOf([]float64{y.LoadScale, y.LoadShift, y.UnservedCost, y.Efficiency}, weathers, limits, plants, units, kinds)
}
