package grid

import "testing"

func TestFindTable(t *testing.T) {
	const want = "[21 62 17.5]"
	check(t, []example{
		{"empty rows", "\n\nage,pop\n\nchild,21\n,\nadult,62\n \nold,17.5\n,\n", want, ""},
		{"comments", "# from the census of 2020\n#\nage,pop\nchild,21\n# adult,60\nadult,62\nold,17.5\n", want, ""},
		{"title", "People in 2020,\nage,pop\nchild,21\nadult,62\nold,17.5\n", want, "f.csv:1: left out 1 line above"},
		{"details", "Source,Census\nYear,2020\n\nage,pop\nchild,21\nadult,62\nold,17.5\n", want, "2 lines above"},
		{"footnotes", "age,pop\nchild,21\nadult,62\nold,17.5\nSource: census, 2020\n\nRounded\n", want, "f.csv:5: left out 2 lines below"},
		{"units", "age,pop\n,(thousands)\nchild,21\nadult,62\nold,17.5\n", want, "row of units"},
		{"bare thousands", "age,pop\nchild,21,000\nadult,62,000\nold,17,500\n", "error: f.csv:2: 3 cells here, but 2 on line 1", ""},
		{"empty", " \n", "error: holds no table", ""},
		{"header only", "age,pop\n", "error: no values", ""},
	}, numbersIn(""))
}
