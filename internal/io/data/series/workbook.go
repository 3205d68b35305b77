package series

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/kermack/kermack/internal/text/spell"
)

var (
	errTooManyCells = errors.New("too many cells")
	errDamaged      = errors.New("damaged")
)

// A book is an xlsx workbook (ECMA-376), as far as its cells need it. It is read
// here because excelize must build a whole sheet in memory to tell a date from a number, which takes ten times as long.
type book struct {
	archive *zip.Reader

	Properties struct {
		From1904 bool `xml:"date1904,attr"` // as old Macs count dates
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
	Links  []link `xml:"Relationship"`
	folder string // from which the links lead
}

type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// readWorkbook gives a sheet as the text that a careful export would: stored values rather than rounded ones, and ISO dates.
func (f *File) readWorkbook(raw []byte) (grid, error) {
	damaged := f.errorf(0, "this is not an xlsx workbook, or it is damaged; save it again as .xlsx or CSV")
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, damaged
	}
	var unpacked uint64 // archive/zip holds each part to the size that it states
	for _, part := range archive.File {
		unpacked += min(part.UncompressedSize64, MaxBytes+1)
		if unpacked > MaxBytes {
			return nil, f.errorf(0, "the workbook unpacks to more than %d MB; save the sheet that you need as CSV", MaxBytes>>20)
		}
	}
	b := &book{archive: archive}
	if err := b.open(); err != nil {
		return nil, damaged
	}
	id, err := f.chooseSheet(b)
	if err != nil {
		return nil, err
	}
	rows, err := b.rows(id, f.decimal)
	switch {
	case errors.Is(err, errTooManyCells):
		return nil, f.tooManyCells()
	case err != nil:
		return nil, damaged
	}
	return rows, nil
}

// chooseSheet gives the ID of the sheet that was asked for, or else of the first visible one.
func (f *File) chooseSheet(b *book) (string, error) {
	var names []string
	for _, s := range b.Sheets {
		names = append(names, s.Name)
	}
	if f.sheet != "" {
		if i, ok := newAxis(names).find(f.sheet); ok {
			return b.Sheets[i].ID, nil
		}
		return "", flagErrorf("--sheet: %s has no sheet %s; %s", f.name, quote(f.sheet), spell.Hint(f.sheet, names))
	}
	for _, s := range b.Sheets {
		if s.State == "hidden" || s.State == "veryHidden" {
			continue
		}
		if len(names) > 1 {
			f.notef(0, "read the sheet %s, the first of %s%s", quote(s.Name), list(names), f.advice("; --sheet picks another", ""))
		}
		return s.ID, nil
	}
	return "", f.errorf(0, "the workbook shows no sheet; save it again as .xlsx or CSV")
}

func (b *book) open() error {
	if err := b.unmarshal("_rels/.rels", b); err != nil {
		return err
	}
	main := b.linked("/officeDocument")
	b.folder, b.Links = path.Dir(main), nil
	return errors.Join(b.unmarshal(main, b), b.unmarshal(path.Join(b.folder, "_rels", path.Base(main)+".rels"), b))
}

// linked gives the name of the part that has this ID or kind, or "".
func (b *book) linked(key string) string {
	i := slices.IndexFunc(b.Links, func(l link) bool { return l.ID == key || "/"+path.Base(l.Type) == key })
	switch {
	case i < 0:
		return ""
	case path.IsAbs(b.Links[i].Target):
		return b.Links[i].Target[1:]
	}
	return path.Join(b.folder, b.Links[i].Target)
}

func (b *book) part(name string) (string, error) {
	i := slices.IndexFunc(b.archive.File, func(f *zip.File) bool { return strings.EqualFold(strings.ReplaceAll(f.Name, `\`, "/"), name) })
	if i < 0 {
		return "", errDamaged
	}
	r, err := b.archive.File[i].Open()
	if err != nil {
		return "", err
	}
	var text strings.Builder
	text.Grow(int(b.archive.File[i].UncompressedSize64))
	_, err = io.Copy(&text, r)
	return text.String(), errors.Join(err, r.Close())
}

func (b *book) unmarshal(name string, into any) error {
	text, err := b.part(name)
	if err != nil {
		return err
	}
	return xml.NewDecoder(strings.NewReader(text)).Decode(into)
}

// dateStyles tells of each style of cell whether it shows a date.
func (b *book) dateStyles() ([]bool, error) {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	if name := b.linked("/styles"); name != "" {
		if err := b.unmarshal(name, &styles); err != nil {
			return nil, err
		}
	}
	custom := map[int]bool{}
	for _, f := range styles.Custom {
		custom[f.ID] = isDateFormat(f.Code)
	}
	dated := make([]bool, len(styles.Cells))
	for i, style := range styles.Cells {
		var isCustom bool
		dated[i], isCustom = custom[style.ID]
		if !isCustom { // the built-in formats of ECMA-376, 18.8.30
			n := style.ID
			dated[i] = 14 <= n && n <= 17 || n == 22 || 27 <= n && n <= 31 || n == 36 || 50 <= n && n <= 58
		}
	}
	return dated, nil
}

// isDateFormat looks for a day or a year in a number format, outside its "literals", \escapes and [conditions].
func isDateFormat(format string) bool {
	for i := 0; i < len(format); i++ {
		switch format[i] {
		case '\\', '_', '*':
			i++
		case '"':
			i += 1 + strings.IndexByte(format[i+1:], '"')
		case '[':
			i += 1 + strings.IndexByte(format[i+1:], ']')
		case 'd', 'D', 'y', 'Y':
			return true
		}
	}
	return false
}
