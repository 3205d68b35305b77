package batch_test

import (
	"testing"

	"github.com/kermack/kermack/internal/batch"
	"github.com/kermack/kermack/internal/model"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func factors(t testing.TB, m *model.Model, texts ...string) (all []batch.Factor) {
	t.Helper()
	all, err := batch.ParseFactors(m, "vary", texts)
	must(t, err)
	return all
}
