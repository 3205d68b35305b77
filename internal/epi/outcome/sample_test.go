package outcome

import (
	"math"
	"slices"
	"testing"
)

func TestSampleIsClearOfZero(t *testing.T) {
	if (Sample{3, -2, 4, -3}).IsClearOfZero() || !(Sample{3, 2, 4, 3}).IsClearOfZero() { // 0.3 and 7.3 standard errors
		t.Error("the means are judged wrongly")
	}
}

func TestSampleMinusPairsTheRuns(t *testing.T) {
	differences := Sample{11, 25, math.NaN()}.Minus(Sample{10, 20, 30})
	if differences.IsComplete() || !slices.Equal(differences.Known(), Sample{1, 5}) || differences.Known().Quantile(0.25) != 2 {
		t.Errorf("got %v", differences)
	}
}
