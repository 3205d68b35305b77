// Package report writes what comes of a model's scenarios as one HTML page, for those who
// decide: the findings, and then all that they rest on.
//
// The page has no script and refers to no other file. The same input gives the same bytes.
package report

import "github.com/kermack/kermack/internal/service"

// Report is the findings, with what the page says of how they were made.
type Report struct {
	*service.Report
	Log              bool // its charts have logarithmic scales
	Command, Version string
}
