package array

import "testing"

func TestLong(t *testing.T) {
	check(t, []example{
		{"three axes", ",z,age,k,n,sd\n0,2,a,x,5,0\n1,1,a,x,6,0\n2,1,b,x,7,0\n3,2,b,x,8,0\n", "[6 5 7 8]", ""},
		{"a wrong label", "z,age,k,n\n2,a,x,5\n1,a,x,6\n1,c,x,7\n2,b,x,8\n", `error: f.csv:4: "c" is not a label`, ""},
		{"an axis absent", "z,age,n\n2,a,5\n1,a,6\n1,b,7\n2,b,8\n", `error: no column holds the labels "x"`, ""},
	}, array("n", "a b", "x", "1 2"))
}
