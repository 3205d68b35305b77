package cases

import (
	"reflect"
	"strings"
	"testing"
)

func TestParse(t *testing.T) {
	got, err := Parse("# source\r\n$ run 'a b'  --where \"c='d'\" ''\r\n? r0 = 2 # two\n\n! check x#y\n~ a  b\n")
	want := []Case{
		{Line: 2, Args: []string{"run", "a b", "--where", "c='d'", ""}, Expectations: []Expectation{{3, "? r0 = 2 # two"}}},
		{Line: 5, Args: []string{"check", "x#y"}, MustFail: true, Expectations: []Expectation{{6, "~ a  b"}}},
	}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
}

func TestParseErrors(t *testing.T) {
	for name, text := range map[string]string{
		"no command":     "#\n? r0 = 2",
		"unknown marker": "$ run\nr0 = 2",
		"open quote":     "\n$ run 'sir",
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := Parse(text); err == nil || !strings.HasPrefix(err.Error(), "line 2: ") {
				t.Errorf("got %v, want an error on line 2", err)
			}
		})
	}
}
