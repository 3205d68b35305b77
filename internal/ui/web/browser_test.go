package web_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// A page is the explorer in a headless browser. Anything on its console, such as a breach of the policy, fails the test.
type page struct {
	*testing.T
	ctx context.Context
}

func findBrowser(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatal("CI must test the page, and there is no chromium on the path")
	}
	t.Skip("the page is not tested, because there is no chromium on the path")
	return ""
}

func openPage(t *testing.T, args ...string) page {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findBrowser(t)), chromedp.WindowSize(1360, 1000), chromedp.WSURLReadTimeout(timeout),
		chromedp.Flag("disable-gpu", true), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // which root must do without
	allocator, end := chromedp.NewExecAllocator(bounded(t), options...)
	t.Cleanup(end)
	ctx, _ := chromedp.NewContext(allocator)
	messages, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for message, err := range messages {
			if err != nil {
				return
			}
			t.Errorf("on the console: %v", message)
		}
	}()
	t.Cleanup(func() { <-heard })
	p := page{t, ctx}
	p.do(chromedp.Navigate(serve(t, args...)))
	p.settle()
	return p
}

func (p page) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

// text evaluates an expression in the page, in which $ finds an element, in the editor too.
func (p page) text(expression string) string {
	p.Helper()
	const find = `const $ = (s) => document.querySelector(s) ?? document.getElementById("editor")?.shadowRoot.querySelector(s)`
	text, err := chromedp.Run(p.ctx, chromedp.Evaluate[string](fmt.Sprintf("{ %s; String(%s) }", find, expression)))
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return text
}

func (p page) await(condition string) {
	p.Helper()
	for p.text(condition) != "true" { // which fails once the test's timeout ends
		time.Sleep(20 * time.Millisecond)
	}
}

// settle waits until the page has the answer to all that it has asked.
func (p page) settle() {
	p.Helper()
	p.await(`$("#page")?.dataset.busy === "false"`)
}

func (p page) click(id string) {
	p.Helper()
	p.do(chromedp.Click(chromedp.ID(id)))
	p.settle()
}

// press sends keys to the element that a selector finds.
func (p page) press(selector, keys string) {
	p.Helper()
	p.text(fmt.Sprintf("$(%q).focus()", selector))
	p.do(chromedp.KeyEvent(keys))
	p.settle()
}

func (p page) choose(id, value string) {
	p.Helper()
	p.text(fmt.Sprintf(`($("#%s").value = %q, $("#%[1]s").dispatchEvent(new Event("change")))`, id, value))
	p.settle()
}

func (p page) shows(selector, want string) {
	p.Helper()
	if got := p.text(fmt.Sprintf("$(%q)?.checkVisibility() && $(%[1]q).innerText", selector)); !strings.Contains(got, want) {
		p.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (p page) reload() {
	p.Helper()
	p.do(chromedp.Reload())
	p.settle()
}

func (p page) hides(selector string) {
	p.Helper()
	if p.text(`$("`+selector+`").checkVisibility()`) != "false" {
		p.Errorf("%s shows %q, want nothing", selector, p.text(`$("`+selector+`").innerText`))
	}
}

func (p page) figure(scenario, name string) string {
	p.Helper()
	return p.text(fmt.Sprintf(`$('[data-scenario=%q][data-name=%q]')?.dataset.value`, scenario, name))
}

// agreesWithRun checks the measures on the page against those of the command.
func (p page) agreesWithRun(args ...string) {
	p.Helper()
	table := rows(must(kermack(p.T, append([]string{"run", "--measures", "--format", "csv"}, args...)...).Output()))
	for _, row := range table[1:] {
		for i, name := range table[0][1:] {
			if got := p.figure(row[0], name); !sameCell(got, row[1+i]) {
				p.Errorf("%s in %s is %s on the page, and %s by run %q", name, row[0], got, row[1+i], args)
			}
		}
	}
}
