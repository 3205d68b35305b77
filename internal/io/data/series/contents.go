package series

// Contents is what a file offers to a Selection, for people to choose from.
type Contents struct {
	Headers []Header
	Wide    bool // its times run across the header, so its one column is value
}

// Header is a column of a file.
type Header struct {
	Name    string
	Numeric bool
	Labels  []string // the first of its different texts, unless it holds times
}

// ReadContents lists the columns of the sheet that a selection names.
func ReadContents(name string, raw []byte, selection Selection) (Contents, error) {
	const mostLabels = 4000
	f, _, err := selection.open(name, raw)
	if err != nil {
		return Contents{}, err
	}
	t, across, err := f.headed()
	if err != nil {
		return Contents{}, err
	}
	contents, timed := Contents{Wide: across != nil}, map[int]bool{}
	for _, j := range across {
		timed[j] = true
	}
	for j, c := range t.header {
		if timed[j] {
			continue
		}
		h, sample := Header{Name: c.text}, t.body.sample(j)
		if !most(sample, isTime) {
			labels := distinct(texts(t.body.column(j)))
			h.Numeric, h.Labels = !most(sample, isWord), labels[:min(len(labels), mostLabels)]
		}
		contents.Headers = append(contents.Headers, h)
	}
	return contents, nil
}
