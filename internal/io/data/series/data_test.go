package series

import (
	"fmt"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/text/option"
)

// An example is a file and what it must give: values as fmt.Sprint writes them,
// or "error: " and a part of the message. note is a part of the notes, or "" for none.
type example struct{ name, file, want, note string }

func check(t *testing.T, examples []example, read func(*File) (any, error)) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			var got any
			f, err := Parse("f.csv", []byte(e.file))
			if err == nil {
				got, err = read(f)
			}
			if fault, fails := strings.CutPrefix(e.want, "error: "); fails {
				if err == nil || !strings.Contains(err.Error(), fault) {
					t.Fatalf("got %v, %v; want an error with %q", got, err, fault)
				}
				return
			}
			if err != nil || fmt.Sprint(got) != e.want {
				t.Fatalf("got %v, %v; want %s", got, err, e.want)
			}
			if notes := strings.Join(f.Notes().Say(option.Neutral), "\n"); !strings.Contains(notes, e.note) || e.note == "" && notes != "" {
				t.Errorf("notes are %q; want %q", notes, e.note)
			}
		})
	}
}

func array(column string, groups ...string) func(*File) (any, error) {
	var axes [][]string
	for _, group := range groups {
		axes = append(axes, strings.Fields(group))
	}
	return func(f *File) (any, error) { return f.Array(axes, column) }
}

func TestSeparatorsAndLayout(t *testing.T) {
	const want = "[21 62 17.5]"
	check(t, []example{
		{"semicolons", "age;pop\nchild;21\nadult;62\nold;17,5\n", want, ""},
		{"tabs", "age\tpop\t\nchild\t21\t\nadult\t62\t\nold\t17.5\t\n", want, ""},
		{"spaces", "  age   pop\nchild    21\nadult \t 62 \n  old  17.5", want, ""},
		{"padded quotes", "\"age\" , \"pop\"\n \"child\" , \" 21\"\n\"adult\", 62\nold ,17.5\n", want, ""},
		{"declared separator", "sep=:\nage:pop\nchild:21\nadult:62\nold:17.5\n", want, ""},
		{"markdown", "| age | pop |\n| --- | ---: |\n| child | 21 |\n| adult | 62 |\n| old | 17.5 |\n", want, ""},
		{"empty rows", "\n\nage,pop\n\nchild,21\n,\nadult,62\n \nold,17.5\n,\n", want, ""},
		{"comments", "# from the census of 2020\n#\nage,pop\nchild,21\n# adult,60\nadult,62\nold,17.5\n", want, ""},
		{"title", "People in 2020,\nage,pop\nchild,21\nadult,62\nold,17.5\n", want, "f.csv:1: left out 1 line above"},
		{"details", "Source,Census\nYear,2020\n\nage,pop\nchild,21\nadult,62\nold,17.5\n", want, "2 lines above"},
		{"footnotes", "age,pop\nchild,21\nadult,62\nold,17.5\nSource: census, 2020\n\nRounded\n", want, "f.csv:5: left out 2 lines below"},
		{"units", "age,pop\n,(thousands)\nchild,21\nadult,62\nold,17.5\n", want, "row of units"},
		{"total", "age,pop\nchild,21\nadult,62\nold,17.5\nTotal,100.5\n", want, `f.csv:5: left out "Total"`},
		{"total first", "age,pop\nAll ages,100.5\nchild,21\nadult,62\nold,17.5\n", want, `left out "All ages"`},
		{"line break in a cell", "age,pop,why\nchild,21,\"a\nb\"\nadult,x1,\nold,17.5,\n", `error: f.csv:4: "x1" is not a number`, ""},
		{"bare thousands", "age,pop\nchild,21,000\nadult,62,000\nold,17,500\n", "error: f.csv:2: 3 cells here, but 2 on line 1", ""},
		{"two tables", "age,pop\nchild,1\nadult,2\nold,3\n\nage,pop\nchild,21\nadult,62\nold,17.5\n", "error: f.csv:6:", ""},
		{"empty", " \n", "error: holds no table", ""},
		{"header only", "age,pop\n", "error: no values", ""},
		{"web page", "<!DOCTYPE html>\n<p>1,2", "error: web page", ""},
		{"binary", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "error: neither text nor", ""},
	}, array("", "child adult old"))
}

func TestNumbers(t *testing.T) {
	check(t, []example{
		{"signs and exponents", "−1.5\n+2e3\n.5\n", "[-1.5 2000 0.5]", ""},
		{"hundreds beside a comma", "987\n1,204\n15,000\n", "[987 1204 15000]", "comma to mark thousands"},
		{"hundreds beside a point", "n\n987\n1.204\n15.000\n", "[987 1204 15000]", "point to mark thousands"},
		{"a point alone", "2\n1.204\n15.000\n", "[2 1.204 15]", "for a decimal point"},
		{"a comma alone", "a;2\nb;1,204\nc;15,000\n", `error: f.csv:2: "1,204" could be 1204 or 1.204`, ""},
		{"after a lone 0", "a;987\nb;1,204\nc;0,125\n", "[987 1.204 0.125]", ""},
		{"both marks", "a;1.234,5\nb;1.204\nc;7\n", "[1234.5 1204 7]", "thousands"},
		{"millions", "a;1,234,567\nb;1,204\nc;7\n", "[1.234567e+06 1204 7]", "thousands"},
		{"spaces", "a;1 234,5\nb;1\u00a0204\nc;7’000\n", "[1234.5 1204 7000]", ""},
		{"one column of decimal commas", "rate\n0,5\n1\n0,25\n", "[0.5 1 0.25]", "for one number"},
		{"decimal commas or an index", "1,5\n2,25\n3,75\n", "[5 25 75]", "for two cells"},
		{"the same under a heading", "rate\n1,5\n2,25\n3,75\n", "[5 25 75]", "for two cells"},
		{"mixed marks", "a;1.5\nb;2,5\nc;7\n", "error: in different ways", ""},
		{"missing", "a,1\nb,NA\nc,3\n", `error: f.csv:2: "NA" marks a missing value`, ""},
		{"blank", "k,v\na,\nb,2\nc,3\n", "error: f.csv:2: a cell is empty", ""},
		{"blank at the end", "k,v\na,1\nb,2\nc\n", "error: f.csv:4: a cell is empty", ""},
		{"infinite", "1\ninf\n3\n", "error: is not a number", ""},
		{"too large", "1\n1e999\n3\n", "error: is not a number", ""},
		{"percentage", "a,1%\nb,2%\nc,3%\n", "error: percentage", ""},
	}, array("", "a b c"))
	check(t, []example{
		{"other mark elsewhere", "k;n;p\na;1,204;0.5\nb;2,000;1\n", "[1204 2000]", "thousands"},
		{"same mark elsewhere", "k;n;p\na;1,204;0,5\nb;2,000;1\n", "[1.204 2]", "decimal comma"},
	}, array("n", "a b"))
}

func TestLabels(t *testing.T) {
	const want = "[child adult]"
	check(t, []example{
		{"header", "band,people\nchild,21\nadult,62\nTotal,83\n", want, "Total"},
		{"no header", "child,21\nadult,62\n", want, ""},
		{"years", "Age group,2019,2020\nchild,21,22\nadult,62,63\n", want, ""},
		{"unknown heading and a year", "Alter,2020\nchild,21\nadult,62\n", "[Alter child adult]", "if it is a heading"},
		{"first value missing", "child,NA\nadult,62\n", want, ""},
		{"first value damaged", "age,pop\nchild,many\nadult,62\n", want, ""},
		{"index and constant", ",country,age,pop\n0,US,child,21\n1,US,adult,62\n", want, ""},
		{"matrix", ",child,adult\nchild,1,2\nadult,3,4\n", want, ""},
		{"list", "age_group\nchild\nadult\n", want, ""},
		{"bare list", "0 to 4\n5 to 9\n\n10+\n", "[0 to 4 5 to 9 10+]", "first label"},
		{"row", "a,b,c\n1,2,3\n", "[a b c]", ""},
		{"numbers", "age,pop\n0,21\n05,62\n10+,7\n", "[0 05 10+]", ""},
		{"floats", "0.0e+00 21\n5.0e+00 62\n", "[0 5]", ""},
		{"quoted commas", "\"age\",\"n\"\n\"[0,5)\",21\n\"[5,10)\",62\n", "[[0,5) [5,10)]", ""},
		{"bare commas", "[0,5)\n[5,10)\n", "error: cut short", ""},
		{"values only", "pop\n21\n62\n", "error: no column of labels", ""},
		{"repeated", "age,pop\nchild,1\nadult,2\nChild,3\n", `error: f.csv:4: the label "Child" comes twice, first on line 2`, ""},
		{"blank", "age,pop\nchild,1\n,2\nold,3\n", "error: f.csv:3: a label is blank", ""},
	}, func(f *File) (any, error) { return f.Labels() })
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"age,pop\na,1\nb,2\nTotal,3\n", ";a;b\na;1,5;2\nb;3;4.000\n", "\"a\" \"b\"\n\"a\" 1 2\n\"b\" 3 4\n",
		"Title\n\ndate\tx\n31 Jan 2020\t1\n1/2/20 10:00\tNA\n", "# a b\n0 1\n1 0\n", "i,j,x\na,0,1\na,1,2\nb,0,3\nb,1,4\n",
		"\xff\xfe1\x00\n\x00", "sep=;\nday;x\n43900;1\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		file, err := Parse("f", raw)
		if err != nil {
			return
		}
		_, _ = file.Labels()
		letters, digits, one := []string{"a", "b"}, []string{"0", "1"}, []string{"a"}
		for _, column := range []string{"", "x"} {
			for _, axes := range [][][]string{{}, {one}, {letters}, {digits}, {letters, letters}, {one, digits}, {letters, digits, one}} {
				size := 1
				for _, labels := range axes {
					size *= len(labels)
				}
				if values, err := file.Array(axes, column); err == nil && len(values) != size {
					t.Errorf("%d values for %v", len(values), axes)
				}
			}
			times, values, _, _ := file.Curve(column)
			for i := range times {
				if len(values) != len(times) || i > 0 && times[i] <= times[i-1] {
					t.Fatalf("times %v, values %v", times, values)
				}
			}
		}
	})
}
