package syntax

import "testing"

// Saved fits hold digests of this text, so it must stay the same to the last space.
func TestFormat(t *testing.T) {
	for text, want := range map[string]string{
		"((a))+(b*c)":                "a + b * c",
		"(a+b)*c":                    "(a + b) * c",
		"(a ^ b) ^ -c":               "(a^b)^-c",
		"not(a and b)":               "not (a and b)",
		"not a<1.50":                 "not a < 1.50",
		"linear(0:3,2020-3-4:[1,2])": "linear(0: 3, 2020-03-04: [1, 2])",
		"x[age='65+',next g,7]":      `x[age = "65+", next g, 7]`,
	} {
		t.Run(text, func(t *testing.T) {
			list, err := ParseList("test", text)
			if err != nil {
				t.Fatal(err)
			}
			if got := Format(list[0]); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
}
