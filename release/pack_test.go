package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"runtime/debug"
	"testing"
	"time"
)

// fakeContents stands in for what it would take a compiler a minute to make.
func fakeContents(system, version string) *contents {
	s := stampOf(&debug.BuildInfo{Main: debug.Module{Version: version}})
	return &contents{
		target: target{system, "arm64"}, stamp: s, binary: file{"kermack.exe", []byte("binary"), true},
		licence: []byte("licence"), notices: []byte("notices"), manual: must(manual(s)), completion: must(completionScripts()),
	}
}

func TestZip(t *testing.T) {
	packed := must(fakeContents("windows", "v1.2.3").archive())
	if packed.name != "kermack_1.2.3_windows_arm64.zip" {
		t.Errorf("it is called %s", packed.name)
	}
	archive := must(zip.NewReader(bytes.NewReader(packed.data), int64(len(packed.data))))
	for name, want := range map[string]string{"kermack.exe": "binary", "LICENSE": "licence", "NOTICES.txt": "notices"} {
		if got, err := fs.ReadFile(archive, "kermack_1.2.3_windows_arm64/"+name); string(got) != want {
			t.Errorf("%s holds %q, %v", name, got, err)
		}
	}
}

// The versions are all the kinds that Go gives a build, oldest first.
func TestDpkgTakesEveryVersionInOrder(t *testing.T) {
	s := shell{T: t, folder: t.TempDir()}
	earlier := ""
	for _, version := range []string{
		"v0.0.0-20260101120000-0123456789ab", "(devel)", "v1.0.0-rc.1", "v1.0.0-rc.1.0.20260102120000-0123456789ab",
		"v1.0.0", "v1.0.0+dirty", "v1.0.1-0.20260103120000-0123456789ab+dirty", "v1.0.1",
	} {
		deb := must(fakeContents("linux", version).deb())
		if err := deb.save(s.folder); err != nil {
			t.Fatal(err)
		}
		read := s.run("dpkg-deb", "--show", "--showformat=${Version}", deb.name)
		s.run("dpkg", "--validate-version", read)
		s.run("dpkg", "--compare-versions", earlier, "lt", read)
		earlier = read
	}
}

func TestPackingIsReproducible(t *testing.T) {
	t.Parallel()
	sums := func() string {
		linux := fakeContents("linux", "v1.2.3")
		windows := fakeContents("windows", "v1.2.3")
		return string(checksums([]file{must(linux.archive()), must(linux.deb()), must(windows.archive())}).data)
	}
	first := sums()
	time.Sleep(2 * time.Second) // the step of a zip file's clock
	if second := sums(); first != second {
		t.Errorf("got\n%s and then\n%s", first, second)
	}
}

func TestLicenceTextFailsWithoutALicence(t *testing.T) {
	if text, err := (dependency{"outside", "testdata/outside", []string{"."}}).licenceText(); err == nil {
		t.Errorf("got %q, and no error", text)
	}
}
