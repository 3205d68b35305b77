package series

import "testing"

func TestScalar(t *testing.T) {
	check(t, []example{
		{"bare", "0.3\n", "[0.3]", ""},
		{"heading", "beta\n0.3\n", "[0.3]", ""},
		{"label", "beta,0.3\n", "[0.3]", ""},
		{"pandas", ",0\n0,0.3\n", "[0.3]", ""},
		{"decimal comma", "0,3\n", "error: a point for any decimals", ""},
		{"two", "0.3\n0.4\n", "error: f.csv:2: there are 2 values", ""},
	}, array(""))
	check(t, []example{
		{"row", "gamma,Beta\n0.1,0.3\n", "[0.3]", ""},
		{"list", "name,value\ngamma,0.1\nbeta,0.3\n", "[0.3]", ""},
		{"bare list", "beta,0.3\ngamma,0.1\n", "[0.3]", ""},
	}, array("beta"))
}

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

func TestMatrix(t *testing.T) {
	const want = "[7 3 1.5 8]"
	check(t, []example{
		{"bare", "7,3\n1.5,8\n", want, ""},
		{"savetxt", "# b a\n8.0e+00 1.5e+00\n3.0e+00 7.0e+00\n", want, "same order"},
		{"labels in two orders", ",b,a\na,3,7\nb,8,1.5\n", want, ""},
		{"named corner", "who;A;B\nb;1,5;8\na;7;3\n", want, ""},
		{"rows labelled", "b,8,1.5\na,3,7\n", want, "same order"},
		{"pandas", ",0,1\n0,7,3\n1,1.5,8\n", want, ""},
		{"pandas, no index", "0,1\n7,3\n1.5,8\n", want, ""},
		{"pandas, index and labels", ",age,a,b\n0,b,1.5,8\n1,a,7,3\n", want, ""},
		{"labels last, remarks", "b,a,,why\n8,1.5,b,guess\n3,7,a,survey\n", want, ""},
		{"write.csv", "\"\",\"V1\",\"V2\"\n\"1\",7,3\n\"2\",1.5,8\n", want, ""},
		{"write.table", "\"X1\" \"X2\"\n\"1\" 7 3\n\"2\" 1.5 8\n", want, ""},
		{"short header", "b,a\nb,8,1.5\na,3,7\n", want, ""},
		{"totals", ",a,b,Total\na,7,3,10\nb,1.5,8,9.5\nTotal,8.5,11,19.5\n", want, "Total"},
		{"long", "from,to,n\nb,a,1.5\na,a,7\nb,b,8\na,b,3\n", want, `"from" for the first index`},
		{"values that count", "0,1\n1,0\n", "[0 1 1 0]", ""},
		{"one notation", "a;1,204;0,5\nb;2,000;3\n", "[1.204 0.5 2 3]", ""},
		{"other labels", ",x,y\na,7,3\nb,1.5,8\n", `error: f.csv:1: "x" is not a label`, ""},
		{"other numeric labels", ",0,5\n0,7,3\n5,1.5,8\n", "error: not a label", ""},
		{"too large", "7,3,4\n5,8,4\n4,4,4\n", "error: 3 rows for a group of 2", ""},
		{"pandas' header, a row absent", "0,1\n7.5,3.5\n", "error: looks like a header", ""},
		{"the same above whole numbers", "0,1\n7,3\n", "[0 1 7 3]", "a row or column is missing"},
		{"too narrow", "7\n5\n", "error: 1 column for a group of 2", ""},
		{"short row", "7.5,3.5\n1.5\n", "error: f.csv:2: a cell is empty", ""},
		{"long, a row absent", "i,j,n\na,a,7\nb,b,8\na,b,3\n", `error: no row for "b, a"`, ""},
		{"long, a row twice", "i,j,n\na,a,7\nb,b,8\na,b,3\na,a,1\n", `error: f.csv:5: the label "a, a" comes twice`, ""},
	}, array("", "a b", "a b"))
	check(t, []example{
		{"bare", "9,8,7\n6,5,4\n", "[9 8 7 6 5 4]", ""},
		{"labelled", "age,10,0,5\nb,4,6,5\na,7,9,8\n", "[9 8 7 6 5 4]", ""},
		{"bare and turned", "9,6\n8,5\n7,4\n", "error: 3 rows for a group of 2", ""},
		{"a row absent", "0,5,10\n9,8,7\n", "error: 1 row for a group of 2", ""},
		{"long", "k,g,n\n0,a,9\n5,a,8\n10,a,7\n0,b,6\n5,b,5\n10,b,4\n", "[9 8 7 6 5 4]", ""},
	}, array("", "a b", "0 5 10"))
	check(t, []example{{"ages as a header, a row absent", "0,18,65\n1.5,2.5,0.5\n", "error: looks like a header", ""}}, array("", "a b", "x y z"))
	check(t, []example{{"turned", ",a,b\nx,9,6\ny,8,5\nz,7,4\n", "[9 8 7 6 5 4]", ""}}, array("", "a b", "x y z"))
}

func TestLong(t *testing.T) {
	check(t, []example{
		{"three axes", ",z,age,k,n,sd\n0,2,a,x,5,0\n1,1,a,x,6,0\n2,1,b,x,7,0\n3,2,b,x,8,0\n", "[6 5 7 8]", ""},
		{"a wrong label", "z,age,k,n\n2,a,x,5\n1,a,x,6\n1,c,x,7\n2,b,x,8\n", `error: f.csv:4: "c" is not a label`, ""},
		{"an axis absent", "z,age,n\n2,a,5\n1,a,6\n1,b,7\n2,b,8\n", `error: no column holds the labels "x"`, ""},
	}, array("n", "a b", "x", "1 2"))
}
