package grid

import (
	"html"
	"strings"

	"github.com/kermack/kermack/internal/io/data/cell"
)

// A tagScanner walks the tags of a sheet's XML without copying them. encoding/xml takes many times as long.
type tagScanner struct {
	rest       string // the text after the current tag
	name       string // without its namespace prefix
	attributes string
	opens      bool // true of <a> and <a/>
	closes     bool // true of </a> and <a/>
}

// next moves to the next tag, and reports whether there is one.
func (t *tagScanner) next() bool {
	start := strings.IndexByte(t.rest, '<')
	if start < 0 {
		return false
	}
	rest := t.rest[start+1:]
	terminator := ">"
	if strings.HasPrefix(rest, "!--") {
		terminator = "-->"
	}
	tag, rest, ok := strings.Cut(rest, terminator)
	tag, isEndTag := strings.CutPrefix(tag, "/")
	tag, isEmptyElement := strings.CutSuffix(tag, "/")
	t.rest = rest
	t.opens = !isEndTag
	t.closes = isEndTag || isEmptyElement
	from, to := 0, 0
	for ; to < len(tag) && tag[to] > ' '; to++ {
		if tag[to] == ':' {
			from = to + 1
		}
	}
	t.name = tag[from:to]
	t.attributes = tag[to:]
	return ok
}

// eachAttribute visits the attributes of the current tag.
func (t *tagScanner) eachAttribute(visit func(name, value string)) {
	for rest := t.attributes; ; {
		name, quoted, _ := strings.Cut(rest, "=")
		quoted = cell.Trim(quoted)
		if quoted == "" {
			return
		}
		var value string
		value, rest, _ = strings.Cut(quoted[1:], quoted[:1])
		visit(strings.TrimSpace(name), value)
	}
}

// escapedWhitespace undoes the escapes with which a workbook stores line breaks and tabs.
var escapedWhitespace = strings.NewReplacer("_x000D_", "", "_x000A_", "\n", "_x0009_", "\t")

// content gives the text of the <v> and <t> elements up to the end of the current element, without phonetic guides.
func (t *tagScanner) content() string {
	var first string
	var others strings.Builder // only rich text has several runs, so most cells allocate nothing
	element := t.name
	phonetic := false
	for (t.name != element || !t.closes) && t.next() {
		if t.name == "rPh" {
			phonetic = !t.closes
		}
		if t.name != "v" && t.name != "t" || t.closes || phonetic {
			continue
		}
		if first == "" {
			first = t.text()
		} else {
			others.WriteString(t.text())
		}
	}
	return first + others.String()
}

// text gives the character data that follows the current tag.
func (t *tagScanner) text() (text string) {
	if raw, ok := strings.CutPrefix(t.rest, "<![CDATA["); ok {
		text, t.rest, _ = strings.Cut(raw, "]]>")
		return text
	}
	text, _, _ = strings.Cut(t.rest, "<")
	if strings.Contains(text, "_x00") {
		text = escapedWhitespace.Replace(text)
	}
	return html.UnescapeString(text)
}
