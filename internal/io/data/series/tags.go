package series

import (
	"html"
	"strings"
)

// tags walks the tags of a sheet's XML without copying them, which encoding/xml does at many times the cost.
type tags struct {
	rest       string
	name       string // without its prefix
	attributes string
	opens      bool // true of <a> and <a/>
	closes     bool // true of </a> and <a/>
}

func (t *tags) next() bool {
	start := strings.IndexByte(t.rest, '<')
	if start < 0 {
		return false
	}
	rest, end := t.rest[start+1:], ">"
	if strings.HasPrefix(rest, "!--") {
		end = "-->"
	}
	tag, rest, ok := strings.Cut(rest, end)
	tag, ends := strings.CutPrefix(tag, "/")
	tag, empty := strings.CutSuffix(tag, "/")
	t.rest, t.opens, t.closes = rest, !ends, ends || empty
	from, to := 0, 0
	for ; to < len(tag) && tag[to] > ' '; to++ {
		if tag[to] == ':' {
			from = to + 1
		}
	}
	t.name, t.attributes = tag[from:to], tag[to:]
	return ok
}

// eachAttribute visits the attributes of the current tag.
func (t *tags) eachAttribute(visit func(name, value string)) {
	for rest := t.attributes; ; {
		name, quoted, _ := strings.Cut(rest, "=")
		quoted = trim(quoted)
		if quoted == "" {
			return
		}
		var value string
		value, rest, _ = strings.Cut(quoted[1:], quoted[:1])
		visit(strings.TrimSpace(name), value)
	}
}

var escapedBreaks = strings.NewReplacer("_x000D_", "", "_x000A_", "\n", "_x0009_", "\t")

// content gives the text of the <v> and <t> elements up to the end of the current one, less phonetic guides.
func (t *tags) content() (text string) {
	var joined strings.Builder // only for text in several runs
	phonetic := false
	for element := t.name; (t.name != element || !t.closes) && t.next(); {
		if t.name == "rPh" {
			phonetic = !t.closes
		}
		if t.name != "v" && t.name != "t" || t.closes || phonetic {
			continue
		}
		if run := t.text(); text == "" {
			text = run
		} else {
			joined.WriteString(run)
		}
	}
	return text + joined.String()
}

// text gives what follows the current tag.
func (t *tags) text() (text string) {
	if raw, ok := strings.CutPrefix(t.rest, "<![CDATA["); ok {
		text, t.rest, _ = strings.Cut(raw, "]]>")
		return text
	}
	text, _, _ = strings.Cut(t.rest, "<")
	if strings.Contains(text, "_x00") {
		text = escapedBreaks.Replace(text)
	}
	return html.UnescapeString(text)
}
