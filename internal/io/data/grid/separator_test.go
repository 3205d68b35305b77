package grid

import "testing"

func TestDetectSeparator(t *testing.T) {
	const want = "[21 62 17.5]"
	check(t, []example{
		{"semicolons", "age;pop\nchild;21\nadult;62\nold;17,5\n", want, ""},
		{"tabs", "age\tpop\t\nchild\t21\t\nadult\t62\t\nold\t17.5\t\n", want, ""},
		{"spaces", "  age   pop\nchild    21\nadult \t 62 \n  old  17.5", want, ""},
		{"padded quotes", "\"age\" , \"pop\"\n \"child\" , \" 21\"\n\"adult\", 62\nold ,17.5\n", want, ""},
		{"declared separator", "sep=:\nage:pop\nchild:21\nadult:62\nold:17.5\n", want, ""},
		{"markdown", "| age | pop |\n| --- | ---: |\n| child | 21 |\n| adult | 62 |\n| old | 17.5 |\n", want, ""},
		{"line break in a cell", "age,pop,why\nchild,21,\"a\nb\"\nadult,x1,\nold,17.5,\n", `error: f.csv:4: "x1" is not a number`, ""},
		{"web page", "<!DOCTYPE html>\n<p>1,2", "error: web page", ""},
		{"binary", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "error: neither text nor", ""},
	}, numbersIn(""))
}
