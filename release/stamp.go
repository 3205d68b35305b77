package main

import (
	"runtime/debug"
	"strings"
	"time"
)

// A stamp is the version and the date of a release. Both are read from the
// binary, so that a package cannot disagree with kermack --version.
type stamp struct {
	version string    // semantic, without the v
	date    time.Time // of the commit
}

// undated is the date of a build outside git: the first that a zip file can hold.
var undated = time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)

func stampOf(info *debug.BuildInfo) stamp {
	s := stamp{"0.0.0-devel", undated}
	if version, known := strings.CutPrefix(info.Main.Version, "v"); known {
		s.version = version
	}
	for _, setting := range info.Settings {
		if setting.Key != "vcs.time" {
			continue
		}
		if date, err := time.Parse(time.RFC3339, setting.Value); err == nil {
			s.date = date
		}
	}
	return s
}

// debianVersion keeps the order of versions. To dpkg, it is a tilde that marks
// a prerelease, and a hyphen would begin a packager's revision.
func (s stamp) debianVersion() string {
	return strings.ReplaceAll(strings.Replace(s.version, "-", "~", 1), "-", ".")
}
