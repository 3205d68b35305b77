package web

import (
	"net/http"
	"path/filepath"

	"github.com/kermack/kermack/internal/service"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/ui/wording"
)

// Source is what the page opens with.
type Source struct {
	Model string // a path, or the name of an example
	Data  *DataFile
}

// DataFile is a file, and what to take from it.
type DataFile struct {
	Name      string            `json:"name"`
	Bytes     []byte            `json:"bytes"`
	Selection service.Selection `json:"selection"`
}

func (f *DataFile) contents() service.File { return service.File{Name: f.Name, Bytes: f.Bytes} }

// Folder is where a model's files may lie, or "" if the served model is built in.
func (s Source) Folder() string {
	if service.IsExample(s.Model) {
		return ""
	}
	return filepath.Dir(s.Model)
}

// A modelFile is a model that the page can pick.
type modelFile struct {
	Name string    `json:"name"` // as a command takes it
	Key  string    `json:"key"`  // under which the browser keeps edits
	Text string    `json:"text"`
	Data *DataFile `json:"data"` // built in
}

// start lists the models, the served one first. Its file is read anew, so that a reload shows what an editor saved.
func (s *Server) start(w http.ResponseWriter, _ *http.Request) {
	var models []modelFile
	if s.Folder() != "" {
		text, err := service.ModelText(s.Model)
		if err != nil {
			reply(w, message{Error: note.Say(err, wording.Controls)})
			return
		}
		key, _ := filepath.Abs(s.Model) // or else all such models share their edits
		models = append(models, modelFile{Name: s.Model, Key: "file " + key, Text: text})
	}
	for _, e := range service.Examples() {
		m := modelFile{Name: e.Name, Key: e.Name, Text: e.Text}
		if e.Data != nil {
			m.Data = &DataFile{Name: e.Name + ".csv", Bytes: e.Data}
		}
		models = append(models, m)
	}
	reply(w, message{Answer: map[string]any{"models": models, "served": s.Model, "data": s.Data, "maxDataBytes": MaxDataBytes}})
}
