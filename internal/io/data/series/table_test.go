package series

import (
	"fmt"
	"testing"
)

func TestReadTable(t *testing.T) {
	table, err := ReadTable("f", []byte("End,kind,id\n13/1/2024,quantile,0.5\n6/1/2024,pmf,stable\n,quantile,NA\n"), Selection{})
	must(t, err)
	days, err := table.Dates("end")
	must(t, err)
	kinds, err := table.Texts("kind")
	must(t, err)
	levels, err := table.Filter(func(i int) bool { return kinds[i] == "quantile" }).Numbers("id")
	must(t, err)
	if got := fmt.Sprint(days, levels); got != "[19735 19728 NaN] [0.5 NaN]" {
		t.Errorf("got %s", got)
	}
	if _, err := table.Numbers("id"); err == nil || table.Has("value") || Key("06") != Key("6") {
		t.Error("text passed for a number, a column was invented, or 06 is not 6")
	}
}
