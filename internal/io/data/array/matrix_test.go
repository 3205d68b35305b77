package array

import "testing"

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
