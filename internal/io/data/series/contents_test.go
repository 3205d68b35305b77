package series

import (
	"fmt"
	"testing"
)

func TestReadContents(t *testing.T) {
	for name, c := range map[string]struct{ file, want string }{
		"long": {"date,place,n\n2020-03-01,a,5\n2020-03-01,b,5\n", "{[{date false []} {place false [a b]} {n true [5]}] false}"},
		"wide": {"place,2020-03-01,2020-03-02\na,1,2\n", "{[{place false [a]}] true}"},
	} {
		t.Run(name, func(t *testing.T) {
			contents, err := ReadContents("f", []byte(c.file), Selection{})
			must(t, err)
			if got := fmt.Sprint(contents); got != c.want {
				t.Errorf("got %s; want %s", got, c.want)
			}
		})
	}
}
