package cases

import "testing"

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		name       string
		out        Output
		pass, fail []string
	}{
		{
			name: "JSON",
			out:  Output{Stdout: `{"r0": 200, "fit": {"ok": true, "sd": null}}`},
			pass: []string{
				"? r0 = 200 # a comment", "? r0 = 201 +- 1", "? r0 = 202 +- 1%", "? r0 >= 200", "? r0 <= 200",
				"? fit.ok is True", "? fit.sd is", "? fit.sd = 1 +- 1 or null", "? r0 = 200 +- 1 or null",
			},
			fail: []string{
				"? r0 = 200.001", "? r0 = 202 +- 1", "? r0 = 203 +- 1%", "? r0 >= 201", "? r0 <= 199",
				"? fit.ok is false", "? r0 is", "? fit.sd = 0", "? r0 = 1 +- 1 or null", "? absent is", "? r0.absent is",
			},
		},
		{
			name: "CSV",
			out:  Output{Stdout: "place,time,I\na b,0,1\na b,1.0,5\nc,0,\nc,1,-2\n"},
			pass: []string{
				"? 'place=a b' time=1 I = 5", "? place=c time=0 I is", "? rows = 4", "? time=0 rows = 2",
				"? sum:I = 4", "? min:I = -2", "? place=c max:I = -2",
			},
			fail: []string{
				"? place=c time=1 I = 5", "? time=0 I = 1", "? time=9 I is", "? rows = 5", "? absent=1 rows = 0",
				"? sum:I = 5", "? min:I >= 0", "? time=9 min:I >= 0", "? max:absent = 0",
			},
		},
		{name: "NaN", out: Output{Stdout: "I\nNaN\n"}, fail: []string{"? I = 0 +- 1e9", "? I >= 0", "? max:I <= 0"}},
		{name: "no output", fail: []string{"? rows = 0"}},
		{
			name: "standard error",
			out:  Output{Stdout: "beta", Stderr: "Did you mean Gamma?"},
			pass: []string{`~ gamma\b`, "~ beta|mean", "!~ beta"},
			fail: []string{"~ beta", "~ (", "!~ gamma"},
		},
		{
			name: "malformed",
			out:  Output{Stdout: `{"r0": 2}`},
			fail: []string{"? r0", "? = 2", "? r0 =", "? r0 = two", "? r0 = 2 +-", "? r0 = 2 +- x", "? r0 >= 2 +- 1", "? r0 time=1 = 2"},
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			for _, line := range c.pass {
				if err := (Expectation{Text: line}).Check(c.out); err != nil {
					t.Errorf("%s: %v", line, err)
				}
			}
			for _, line := range c.fail {
				if (Expectation{Text: line}).Check(c.out) == nil {
					t.Errorf("%s passes", line)
				}
			}
		})
	}
}

func TestCheckExit(t *testing.T) {
	for _, c := range []struct {
		name              string
		out               Output
		succeeds, refuses bool
	}{
		{name: "success", succeeds: true},
		{name: "error", out: Output{ExitCode: 1}, refuses: true},
		{name: "usage error", out: Output{ExitCode: 2}, refuses: true},
		{name: "panic", out: Output{ExitCode: 2, Stderr: "panic: x\n\ngoroutine 1 [running]:"}},
		{name: "killed", out: Output{ExitCode: -1}},
	} {
		t.Run(c.name, func(t *testing.T) {
			if err := (Case{}).CheckExit(c.out); (err == nil) != c.succeeds {
				t.Errorf("$ gives %v", err)
			}
			if err := (Case{MustFail: true}).CheckExit(c.out); (err == nil) != c.refuses {
				t.Errorf("! gives %v", err)
			}
		})
	}
}
