package table_test

import (
	"encoding/json"
	"testing"

	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/io/table/tabletest"
)

func TestJSONWriter(t *testing.T) {
	tabletest.Equal(t, tabletest.Write(t, table.NewJSONWriter, tabletest.Sample()), `{"columns":["scenario","run","date","S[child,north]"],"rows":[
{"scenario":"=A1&\"x\"","run":1,"date":"2020-03-18","S[child,north]":0.3333333333333333},
{"scenario":"65+","run":2,"date":"2020-03-18T12:00:00","S[child,north]":0},
{"scenario":null,"run":null,"date":null,"S[child,north]":null},
{"scenario":"-5","run":3,"date":"1861-10-30","S[child,north]":2.5}
]}
`)
}

func TestJSONWriterEscapesText(t *testing.T) {
	file := tabletest.Write(t, table.NewJSONWriter, table.Table{Columns: table.Numbers("β\\\n\x00\xff")})
	var decoded struct{ Columns []string }
	tabletest.Must(t, json.Unmarshal(file.Bytes(), &decoded))
	tabletest.Equal(t, decoded.Columns, "[β\\\n\x00\ufffd]")
}
