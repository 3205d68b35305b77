// Package web is the explorer: a page, and the server that answers it on loopback.
//
// The server only guards and relays. Workers, which are this program run again, check and solve the models:
// to end a process is the one sure way to stop any computation and to have its memory back.
//
// The page posts a request to a route, as JSON. The request holds the model's text and all that was chosen,
// so nothing is kept between two of them. The response is lines of JSON: any number that tell of progress,
// and then the answer or the error.
//
// # Files
//
//	Server   server.go, guard.go    HTTP, and what it refuses
//	         source.go              the models and the data that the page opens with
//	         pool.go                the workers' processes, and the queue for them
//	Worker   worker.go, request.go  the routes, and what a request holds
//	Routes   outline.go             a model's parameters and names, for the controls
//	         readings.go            the measures and R0, beside the chart
//	         data.go                a data file, as the present choices read it
//	         view.go, curves.go     the view and its downloads; overlay.go adds the data
//	         fit.go                 a fit, with its files
//	Answers  drawing.go             charts and numbers as JSON
//	         command.go             the command that gives the same result
//
// The page's TypeScript is in page, where src/types.ts mirrors the answers. Its bundle is in static.
//
// # Terms
//
// A setup is a model's text with the values, scenarios, end and seed that the controls give it. A pinned setup is an
// earlier one, whose runs stay beside the present ones. A view is one tab of the chart: curves, Rt, bands and so on.
// A mark is an error or a warning at a place in the text.
package web
