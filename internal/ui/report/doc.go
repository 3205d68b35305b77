// Package report writes what comes of a model's scenarios as one HTML page, for those who
// decide: the findings, and then all that they rest on. It words and draws a service.Report, and runs nothing.
//
// The page has no script and refers to no other file. The same input gives the same bytes.
//
// # Files
//
//	report.go     the page, which fills in page.html
//	findings.go   sentences on the first scenario: its R0 and the course of its epidemic
//	compare.go    sentences on how each other scenario differs from it
//	scenarios.go  the table of their outcomes
//	tables.go     the tables of the model's parts and of a fit's estimates
//	pictures.go   the charts and the flow diagram, as images
//	words.go      numbers, intervals and notes in prose
//
// # Terms
//
// An outcome is one number of a run that scenarios are compared on, and its sample has a value for each run.
// It is open if it reads a peak that has not come by the end. A warning, of the model's text or of a fit,
// stands before the findings. A caveat is a note of the runs, and follows them.
package report
