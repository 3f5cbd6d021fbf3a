package search

import "slices"

// children returns the stages that follow each stage, and last those of the first year.
func (m *Model) children() [][]int {
	children := make([][]int, len(m.Stages)+1)
	for s, stage := range m.Stages {
		parent := stage.Parent
		if parent == NoStage {
			parent = len(m.Stages)
		}
		children[parent] = append(children[parent], s)
	}
	return children
}

// shares returns the share of each stage that belongs to the branch at a given one.
func (m *Model) shares(branch int) []float64 {
	share := make([]float64, len(m.Stages))
	share[branch] = 1
	for s := branch + 1; s < len(m.Stages); s++ {
		if parent := m.Stages[s].Parent; parent != NoStage {
			share[s] = share[parent]
		}
	}
	for s := m.Stages[branch].Parent; s != NoStage; s = m.Stages[s].Parent {
		share[s] = m.Stages[branch].Probability / m.Stages[s].Probability
	}
	return share
}

// chainEnd returns the first stage, from a given one on, at which the tree forks or ends.
func chainEnd(children [][]int, stage int) int {
	for len(children[stage]) == 1 {
		stage = children[stage][0]
	}
	return stage
}

// isOnPath reports whether all of a row's columns belong to its stage or those before it.
func (m *Model) isOnPath(row Row) bool {
	for _, t := range row.Terms {
		own, stage := m.Columns[t.Index].Stage, row.Stage
		for stage > own {
			stage = m.Stages[stage].Parent
		}
		if stage != own {
			return false
		}
	}
	return true
}

// groupsOf returns the stages at which to cut the tree into parts: the first whose
// branches have a manageable number of integer columns, or no fork. It returns nil if that
// is the whole tree.
func (m *Model) groupsOf(manageable int) []int {
	own, below := make([]int, len(m.Stages)+1), make([]int, len(m.Stages)+1)
	for _, column := range m.Columns {
		if column.Integer && column.Lo < column.Hi {
			own[column.Stage]++
		}
	}
	children := m.children()
	leaves := make([]int, len(children))
	var count func(s int)
	count = func(s int) {
		below[s] = own[s]
		for _, child := range children[s] {
			count(child)
			below[s] += below[child]
			leaves[s] += leaves[child]
		}
		leaves[s] = max(1, leaves[s])
	}
	count(len(m.Stages))

	var groups []int
	var descend func(s, above int)
	descend = func(s, above int) {
		if leaves[s] == 1 || above+below[s] <= manageable {
			groups = append(groups, s)
			return
		}
		for _, child := range children[s] {
			descend(child, above+own[s])
		}
	}
	descend(len(m.Stages), 0)
	if len(groups) == 1 {
		return nil
	}
	return groups
}

// sharedColumns returns the integer columns of the stages that lead to the groups.
func (s *solver) sharedColumns() []int32 {
	isShared := make([]bool, len(s.Stages))
	for _, group := range s.groups {
		for stage := s.Stages[group].Parent; stage != NoStage; stage = s.Stages[stage].Parent {
			isShared[stage] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(s.main.integers), func(j int32) bool { return !isShared[s.Columns[j].Stage] })
}
