package array

import "testing"

func TestVector(t *testing.T) {
	const want = "[21 62 17]"
	check(t, []example{
		{"column", "21\n62\n17\n", want, ""},
		{"row", "21,62,17\n", want, ""},
		{"counting values", "1\n2\n3\n", "[1 2 3]", ""},
		{"labels in any order", "pop,age\n17, OLD\n21,Child\n62,adult\n", want, ""},
		{"labelled row", "old,child,adult,total\n17,21,62,100\n", want, "total"},
		{"row from R", "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",21,62,17\n", want, ""},
		{"row from pandas", ",0,1,2\n0,21,62,17\n", want, ""},
		{"column from pandas", "0\n21\n62\n17\n", want, "for a header"},
		{"series from pandas", ",0\nold,17\nchild,21\nadult,62\n", want, ""},
		{"write.table", "\"x\"\n\"old\" 17\n\"child\" 21\n\"adult\" 62\n", want, ""},
		{"index of floats", "0.000e+00,21.0\n1.000e+00,62.0\n2.000e+00,17.0\n", want, ""},
		{"index and labels", ",age,pop\n0,old,17\n1,child,21\n2,adult,62\n", want, ""},
		{"year as a heading", "Alter,2020\nold,17\nchild,21\nadult,62\n", want, "for a header"},
		{"misspelt", "age,pop\nchild,21\nadlut,62\nold,17\n", `error: f.csv:3: "adlut" is not a label of the group (the file has "child", "adlut", "old"; the group has "child", "adult", "old"); did you mean "adult"?`, ""},
		{"other labels", "0-17,21\n18-64,62\n65+,17\n", "error: not a label", ""},
		{"other labels in a row", "a,b,c\n21,62,17\n", "error: not a label", ""},
		{"other numeric labels", "age,pop\n0,21\n18,62\n65,17\n", "error: not a label", ""},
		{"extra label first", "baby,2\nchild,21\nadult,62\nold,17\n", `error: f.csv:1: "baby"`, ""},
		{"absent label", "child,21\nold,17\n", `error: "adult" is not in the file`, ""},
		{"repeated label", "child,21\nold,17\nchild,62\n", "error: f.csv:3: the label", ""},
		{"made a date", "child,21\n05-Sep,62\nold,17\n", "error: spreadsheet", ""},
		{"too short", "21\n62\n", "error: 2 values for a group of 3", ""},
		{"pandas' header, a row absent", "0\n21\n62\n", "[0 21 62]", "a row or column is missing"},
		{"a year, a row absent", "2020\n21.5\n62.5\n", "error: looks like a header", ""},
		{"too long", "21\n62\n17\n4\n", "error: f.csv:4: 4 values", ""},
		{"several columns", "age,men,women\nchild,1,2\nadult,3,4\nold,5,6\n", `error: several columns hold numbers ("men", "women")`, ""},
		{"damaged beside years", "age,year,pop\nchild,2020,21k\nadult,2020,62k\nold,2020,17k\n", "error: several columns", ""},
	}, array("", "child adult old"))
	check(t, []example{
		{"by label", "age,men,Women \nold,1,17\nchild,3,21\nadult,5,62\n", want, ""},
		{"by position", "men,women\n1,21\n3,62\n5,17\n", want, ""},
		{"a row by name", "sex,old,child,adult\nmen,1,2,3\nwomen,17,21,62\n", want, ""},
		{"misspelt", "age,womem\nchild,1\nadult,2\nold,3\n", `error: did you mean "womem"?`, ""},
		{"twice", "age,women,women\nchild,1,2\nadult,2,3\nold,3,4\n", "error: several columns are named", ""},
		{"no header", "21\n62\n17\n", "error: no header", ""},
	}, array("women", "child adult old"))
	check(t, []example{
		{"any order", "a,n\n10.0,17\n0.0,21\n5.0,62\n", want, ""},
		{"row", "10,0,5\n17,21,62\n", want, ""},
		{"index", "0\t21\n1\t62\n2\t17\n", want, ""},
		{"one wrong", "a,n\n0,21\n5,62\n15,17\n", `error: "15" is not a label`, ""},
	}, array("", "0 5 10"))
	check(t, []example{
		{"labels that count", "1\t17\n2\t62\n3\t21\n", want, ""},
		{"after R's index", "\"\",\"p\",\"n\"\n\"1\",1,17\n\"2\",3,21\n\"3\",2,62\n", want, ""},
		{"a wrong label beside such values", "p,n\n1,2\n2,3\n7,1\n", `error: "7" is not a label`, ""},
		{"values like labels", "p,n\n1,2\n2,3\n3,1\n", "[1 3 2]", ""},
	}, array("", "3 2 1"))
	check(t, []example{
		{"row", "b,a\n7,5\n", "[5 7]", ""},
		{"column", "b,7\na,5\n", "[5 7]", ""},
		{"row from pandas", ",0,1\npop,5,7\n", "[5 7]", ""},
		{"other labels", "x,y\n7,5\n", "error: not a label", ""},
	}, array("", "a b"))
}

func TestNoteDecimalCommas(t *testing.T) {
	check(t, []example{
		{"decimal commas or an index", "1,5\n2,25\n3,75\n", "[5 25 75]", "for two cells"},
		{"the same under a heading", "rate\n1,5\n2,25\n3,75\n", "[5 25 75]", "for two cells"},
	}, array("", "a b c"))
}
