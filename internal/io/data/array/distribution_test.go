package array

import (
	"fmt"
	"testing"
)

func TestDistribution(t *testing.T) {
	check(t, []example{
		{"days first", "1,0.25\n2,0.75\n", "[1 2] [0.25 0.75]", ""},
		{"days by their heading", "p,day\n0.25,1\n0.75,2\n", "[1 2] [0.25 0.75]", ""},
		{"a row of weights", "0,0.25,0.75\n", "[] [0 0.25 0.75]", ""},
		{"row numbers from R", ",x\n1,0.25\n2,0.75\n", "[] [0.25 0.75]", ""},
		{"three columns", "1,0.25,7\n2,0.75,8\n", "error: two columns", ""},
	}, func(f *File) (any, error) {
		days, weights, err := f.Distribution()
		return fmt.Sprint(days, weights), err
	})
}
