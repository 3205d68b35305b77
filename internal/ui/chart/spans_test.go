package chart

import (
	"math"
	"slices"
	"testing"

	"github.com/kermack/kermack/internal/ui/chart/scale"
)

func TestGroupSpansClipsAndJoins(t *testing.T) {
	spans := []Span{{"a", 40, math.Inf(1)}, {"a", -5, 10}, {"a", 30, 50}, {"past", 200, 300}, {"now", 20, 20}}
	groups := groupSpans(spans, scale.Scale{Max: 128}, 128)
	if len(groups) != 2 || !slices.Equal(groups[0].intervals, []interval{{0, 10}, {30, 128}}) || !groups[1].intervals[0].isInstant() {
		t.Errorf("got %+v", groups)
	}
}
