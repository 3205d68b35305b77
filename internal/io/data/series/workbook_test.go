package series

import (
	"archive/zip"
	"bytes"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// workbook has rows from B3 on, under a title, and a second sheet.
func workbook(t *testing.T, rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	must(t, book.SetCellStr("Sheet1", "A1", "A title"))
	for i, r := range rows {
		address, _ := excelize.CoordinatesToCellName(2, 3+i)
		must(t, book.SetSheetRow("Sheet1", address, &r))
	}
	rounded, err := book.NewStyle(&excelize.Style{CustomNumFmt: new(`0 "days";[Red]0`)})
	must(t, err)
	must(t, book.SetCellStyle("Sheet1", "C4", "C5", rounded))
	_, err = book.NewSheet("Other")
	must(t, err)
	raw, err := book.WriteToBuffer()
	must(t, err)
	return raw.String()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWorkbook(t *testing.T) {
	march := func(day int) time.Time { return time.Date(2020, 3, day, 0, 0, 0, 0, time.UTC) }
	header := []any{"when", "work"}
	var huge bytes.Buffer
	archive := zip.NewWriter(&huge)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", UncompressedSize64: MaxBytes + 1})
	must(t, err)
	must(t, archive.Close())
	check(t, []example{
		{"stored numbers", workbook(t, header, []any{march(1), 987}, []any{march(2), 1.204}), "[18322 18323] [987 1.204] true", `read the sheet "Sheet1"`},
		{"numbers as text", workbook(t, header, []any{"2020-03-01", "987"}, []any{march(2), "1.204"}), "[18322 18323] [987 1204] true", "thousands"},
		{"truth is no number", workbook(t, header, []any{march(1), 1}, []any{march(2), true}), `error: f.csv:5: "true" is not a number`, ""},
		{"cut short", workbook(t, header)[:500], "error: damaged", ""},
		{"too large", huge.String(), "error: unpacks to more than", ""},
	}, curve)
}

// packed puts a sheet's rows into a workbook with prefixes, absolute links and the dates of old Macs, as some writers make them.
func packed(t testing.TB, rows string) []byte {
	var raw bytes.Buffer
	archive := zip.NewWriter(&raw)
	for name, text := range map[string]string{
		"_rels/.rels": `<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/book.xml"/></Relationships>`,
		"xl/book.xml": `<workbook xmlns:r="r"><workbookPr date1904="1"/><sheets><sheet name="Old" state="hidden" r:id="z"/><sheet name="New" r:id="a"/></sheets></workbook>`,
		"xl/_rels/book.xml.rels": `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/one.xml"/>
			<Relationship Id="b" Type="x/styles" Target="styles.xml"/><Relationship Id="c" Type="x/sharedStrings" Target="texts.xml"/></Relationships>`,
		"xl/styles.xml": `<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>`,
		"xl/texts.xml":  `<sst><si><t/></si><si><r><t>A &amp;</t></r><r><t xml:space="preserve"> E</t></r><rPh><t>ei</t></rPh></si></sst>`,
		"xl/one.xml":    `<x:worksheet><x:sheetData>` + rows + `</x:sheetData></x:worksheet>`,
	} {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		must(t, err)
		_, err = part.Write([]byte(text))
		must(t, err)
	}
	must(t, archive.Close())
	return raw.Bytes()
}

const storedRows = `<x:row><x:c t="inlineStr"><x:is><x:t>date</x:t></x:is></x:c><x:c/><x:c t='s'><x:v>1</x:v></x:c></x:row>
	<x:row r="2"/><x:row r="3"><x:c r="A3" s="1"><x:v>42429</x:v></x:c><x:c r="B3" s="1"/><x:c r="C3"><x:f>1+1</x:f><x:v>2.125</x:v></x:c></x:row>`

func TestStoredForms(t *testing.T) {
	s, err := Read("f", packed(t, storedRows), Selection{Sheet: "new", Decimal: "comma"})
	must(t, err)
	if show(s) != "03-01; A & E 2.125" { // 42429 days after 1 January 1904
		t.Errorf("got %s", show(s))
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(storedRows)
	f.Fuzz(func(t *testing.T, rows string) { _, _ = Read("f", packed(t, rows), Selection{}) })
}
