package main

import (
	"bytes"
	"debug/buildinfo"
	"os"
	"path/filepath"
)

// contents is what every form of a release holds for one target.
type contents struct {
	target           target
	stamp            stamp
	binary           file
	licence, notices []byte
	manual           []file
	completion       completion
}

func gather(t target) (*contents, error) {
	binary, err := t.compile()
	if err != nil {
		return nil, err
	}
	info, err := buildinfo.Read(bytes.NewReader(binary.data))
	if err != nil {
		return nil, err
	}
	c := &contents{target: t, stamp: stampOf(info), binary: binary}
	c.licence, err = os.ReadFile(filepath.Join(checkout, "LICENSE"))
	if err != nil {
		return nil, err
	}
	c.notices, err = notices(t)
	if err != nil {
		return nil, err
	}
	c.manual, err = manual(c.stamp)
	if err != nil {
		return nil, err
	}
	c.completion, err = completionScripts()
	return c, err
}
