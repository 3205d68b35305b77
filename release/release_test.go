package main

import (
	"bytes"
	"debug/buildinfo"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/kermack/kermack/internal/ui/cli"
)

// TestRelease makes a release for this machine as a maintainer would, and opens it as a user would.
func TestRelease(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the Debian package runs only on Linux")
	}
	t.Parallel()
	s := shell{T: t, folder: taggedClone(t, "v1.2.3")}
	s.run("go", "-C", "release", "run", ".", "-targets", "linux/"+runtime.GOARCH)
	if changed := s.run("git", "status", "--porcelain"); changed != "" {
		t.Errorf("a release changes the checkout:\n%s", changed)
	}

	s.folder = filepath.Join(s.folder, "dist")
	archive, deb := "kermack_1.2.3_linux_"+runtime.GOARCH, "kermack_1.2.3_"+runtime.GOARCH+".deb"
	wantContains(t, "the check", s.run("sha256sum", "--check", "--strict", "checksums.txt"), archive+".tar.gz: OK", deb+": OK")
	wantContains(t, "the package", s.run("dpkg-deb", "--field", deb), "Version: 1.2.3\n", "Architecture: "+runtime.GOARCH)
	s.run("tar", "-xzf", archive+".tar.gz")
	s.run("dpkg-deb", "-x", deb, "root")
	archive, usr := filepath.Join(s.folder, archive), filepath.Join(s.folder, "root/usr")
	binary := filepath.Join(usr, "bin/kermack")

	t.Run("main job", func(t *testing.T) { checkMainJob(t, binary) })
	t.Run("archive", func(t *testing.T) {
		wantContains(t, "--version", bareShell(t).run(filepath.Join(archive, "kermack"), "--version"), "version v1.2.3, vector instructions: ")
		if !bytes.Equal(must(os.ReadFile(filepath.Join(archive, "kermack"))), must(os.ReadFile(binary))) {
			t.Error("the archive and the package hold different binaries")
		}
	})
	t.Run("licences", func(t *testing.T) {
		checkLicences(t, binary, filepath.Join(archive, "LICENSE"), filepath.Join(archive, "NOTICES.txt"))
		checkLicences(t, binary, filepath.Join(usr, "share/doc/kermack/copyright"))
	})
	t.Run("manual", func(t *testing.T) {
		for _, command := range cli.Commands().Commands() {
			if _, err := os.Stat(filepath.Join(archive, "man/man1/kermack-"+command.Name()+".1")); err != nil && command.IsAvailableCommand() {
				t.Error(err)
			}
		}
		page := shell{T: t, folder: usr}.run("man", "-l", "share/man/man1/kermack-run.1.gz")
		wantContains(t, "the page", page, "kermack run MODEL", "--runs N\n", "--measures\n", "'mu[high]=0.002'", "kermack 1.2.3")
	})
	t.Run("completion", func(t *testing.T) {
		// The first line stands in for the one function that is needed of the package bash-completion.
		const tab = `_get_comp_words_by_ref() { words=(kermack run wuh) cword=2 cur=wuh; }
			source share/bash-completion/completions/kermack; __start_kermack; echo "${COMPREPLY[@]}"`
		s := shell{t, usr, []string{"PATH=" + filepath.Dir(binary) + ":" + os.Getenv("PATH")}}
		wantContains(t, "the offer", s.run("bash", "-c", tab), "wuhan\n")
	})
}

// checkLicences takes the list of modules from the binary itself.
func checkLicences(t *testing.T, binary string, files ...string) {
	var text strings.Builder
	for _, name := range files {
		text.Write(must(os.ReadFile(name)))
	}
	info := must(buildinfo.ReadFile(binary))
	want := []string{"The kermack authors", "standard library " + info.GoVersion, "SIL OPEN FONT LICENSE", "== uplot", "== @codemirror/view"}
	for _, module := range info.Deps {
		want = append(want, module.Path+" "+module.Version+": ")
	}
	wantContains(t, files[len(files)-1], text.String(), want...)
}
