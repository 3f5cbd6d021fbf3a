package workbench

import (
	"math"
	"time"

	"github.com/capplan/capplan/solver/words"
)

// TimeLeft estimates how much longer some work will take, from its pace so far:
// "about 3 minutes left". It is blank while there is no pace to go by, or nothing left.
func TimeLeft(elapsed time.Duration, done, total int) string {
	if done == 0 || done >= total {
		return ""
	}
	seconds := elapsed.Seconds() * float64(total-done) / float64(done)
	if seconds < 90 {
		return "about " + words.Count(int(math.Ceil(seconds)), "second") + " left"
	}
	return "about " + words.Count(int(math.Round(seconds/60)), "minute") + " left"
}
