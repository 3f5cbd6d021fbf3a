package expansion

import "github.com/capplan/capplan/solver/expansion/internal/search"

// decisionTree merges the futures for as long as they share their decisions.
type decisionTree struct {
	stages  []search.Stage // by year, and then by deciding future
	futures [][]int        // by stage: those that share it, the decider first
	stageOf [][]int        // by future and then year from the first
}

func (c *Case) decisionTree() *decisionTree {
	futures := c.AllFutures()
	t := &decisionTree{stageOf: make([][]int, len(futures))}
	for y := range c.Years() {
		for s, future := range futures {
			stage := len(t.stages)
			if decider := c.Decider(s, c.FirstYear+y); decider != s {
				stage = t.stageOf[decider][y]
			} else {
				parent := search.NoStage
				if y > 0 {
					parent = t.stageOf[s][y-1]
				}
				t.stages = append(t.stages, search.Stage{Parent: parent, Year: y})
				t.futures = append(t.futures, nil)
			}
			t.stageOf[s] = append(t.stageOf[s], stage)
			t.futures[stage] = append(t.futures[stage], s)
			t.stages[stage].Probability += max(future.Probability, 1e-6)
		}
	}
	return t
}

// before returns the stage in year y that leads to a given one.
func (t *decisionTree) before(stage, y int) int { return t.stageOf[t.futures[stage][0]][y] }
