package cell

// An Index finds which of some labels a cell holds.
type Index struct {
	exact map[string]int
	byKey map[string]int // -1 where two labels share a Key
}

// NewIndex indexes labels.
func NewIndex(labels []string) Index {
	index := Index{exact: map[string]int{}, byKey: map[string]int{}}
	for i, label := range labels {
		index.exact[label] = i
		key := Key(label)
		if _, shared := index.byKey[key]; shared {
			index.byKey[key] = -1
		} else {
			index.byKey[key] = i
		}
	}
	return index
}

// Find gives the position of the label that text is exactly, or else of the only label with the same Key.
func (index Index) Find(text string) (int, bool) {
	if i, ok := index.exact[text]; ok {
		return i, true
	}
	i, ok := index.byKey[Key(text)]
	return i, ok && i >= 0
}
