package expansion

import "github.com/capplan/capplan/solver/expansion/internal/search"

// NewSessionOfSize returns a session that treats even a tiny case as a large one, so
// that tests reach its decompositions and its lack of memory.
func NewSessionOfSize(part, memory int) *Session {
	s := NewSession()
	s.sizes = search.Sizes{Part: part, Memory: memory}
	return s
}

// Planes returns how many dispatches the session keeps.
func (s *Session) Planes() (n int) {
	for _, operation := range s.operations {
		n += operation.Planes()
	}
	return n
}
