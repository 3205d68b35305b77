package series

import (
	"testing"

	"github.com/kermack/kermack/internal/text/note"
)

func TestSelectionErrorsAreUsage(t *testing.T) {
	for _, s := range []Selection{
		{Dates: "dym"}, {Decimal: "dot"}, {Dated: "middle"}, {Where: []string{"a"}}, {Columns: []string{"a="}}, {Columns: []string{"a=n", "a=n"}},
		{Since: "1/2/2020"}, {Since: "2020-02-30"}, {Since: "3", Until: "2"}, {Sum: true, Count: true}, {Sheet: "a"}, {Time: "b"}, {Split: "b"},
	} {
		if _, err := read(daily(1, "1 2"), s); err == nil || note.KindOf(err) != note.Usage {
			t.Errorf("%+v gave %v", s, err)
		}
	}
}
