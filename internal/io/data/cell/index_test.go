package cell

import "testing"

func TestIndexFind(t *testing.T) {
	index := NewIndex([]string{"a", "A", "old", "5"})
	for text, want := range map[string]int{"a": 0, "A": 1, "OLD": 2, "05": 3} {
		if got, ok := index.Find(text); !ok || got != want {
			t.Errorf("%q gives %d, %v; want %d", text, got, ok, want)
		}
	}
	if _, ok := NewIndex([]string{"ab", "AB"}).Find("Ab"); ok {
		t.Error("one of two equally near labels was picked")
	}
}
