package simd

import (
	"testing"
)

func TestSetNamed(t *testing.T) {
	if set, err := setNamed("off"); err != nil || set != &plain {
		t.Errorf("off gives %v, %v", set, err)
	}
	if _, err := setNamed("sse"); err == nil {
		t.Error("an unknown set was accepted")
	}
}
