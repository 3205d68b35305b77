package charset

import (
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecode(t *testing.T) {
	for name, source := range map[string]encoding.Encoding{
		"UTF-8":            unicode.UTF8,
		"UTF-8, marked":    unicode.UTF8BOM,
		"UTF-16LE":         unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":         unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-16LE, marked": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE, marked": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-32LE":         utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM),
		"UTF-32BE":         utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
		"UTF-32LE, marked": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"UTF-32BE, marked": utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
		"Windows-1252":     charmap.Windows1252,
	} {
		raw, err := source.NewEncoder().Bytes([]byte("âge,€\r\n1,2\r3,4\n"))
		if err != nil {
			t.Fatal(err)
		}
		text, legacy, err := Decode(raw)
		if text != "âge,€\n1,2\n3,4\n" || legacy != (name == "Windows-1252") || err != nil {
			t.Errorf("%s: got %q, %v, %v", name, text, legacy, err)
		}
	}
	if text, legacy, _ := Decode([]byte("β caf\xe9")); text != "β café" || !legacy {
		t.Errorf("a stray byte gave %q, %v", text, legacy)
	}
	for _, binary := range []string{"\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", "\x00\x00\x00\x00", "\x1f\x8b\x08\x08\x01\x02"} {
		if text, _, err := Decode([]byte(binary)); err == nil {
			t.Errorf("%q was read as %q", binary, text)
		}
	}
}
