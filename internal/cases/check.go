package cases

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Output is what a command left.
type Output struct {
	ExitCode       int
	Stdout, Stderr string
}

// CheckExit returns an error unless the command ended as the case requires.
func (c Case) CheckExit(out Output) error {
	ok := out.ExitCode == 0
	if c.MustFail {
		ok = out.ExitCode == 1 || out.ExitCode == 2
	}
	panicked := strings.Contains(out.Stderr, "goroutine ") // a panic exits with 2, as a usage error does
	if !ok || panicked {
		return fmt.Errorf("exit code %d, with standard error %q", out.ExitCode, out.Stderr)
	}
	return nil
}

// Check returns an error if the output does not meet the expectation, or if that is malformed.
func (e Expectation) Check(out Output) error {
	marker, rest, _ := strings.Cut(e.Text, " ")
	if marker == "~" || marker == "!~" {
		return checkStderr(rest, out.Stderr, marker == "~")
	}
	words, err := splitWords(rest)
	if err != nil {
		return err
	}
	at := slices.IndexFunc(words, func(word string) bool { return slices.Contains([]string{"=", ">=", "<=", "is"}, word) })
	if at < 1 {
		return errors.New("expected WHAT, and then =, >=, <= or is")
	}
	got, err := lookUp(out.Stdout, words[:at])
	if err != nil {
		return err
	}
	holds, err := compare(got, words[at], words[at+1:])
	if err == nil && !holds {
		return fmt.Errorf("got %q", got)
	}
	return err
}

func checkStderr(pattern, stderr string, mustMatch bool) error {
	matches, err := regexp.MatchString("(?i)"+pattern, stderr)
	if err == nil && matches != mustMatch {
		return fmt.Errorf("standard error is %q", stderr)
	}
	return err
}

// compare reports whether a value, which is "" if there is none, stands in a relation to the words that follow the operator.
func compare(got, operator string, want []string) (bool, error) {
	if n := len(want); n > 2 && want[n-2] == "or" && want[n-1] == "null" {
		if got == "" {
			return true, nil
		}
		want = want[:n-2]
	}
	if operator == "is" {
		return strings.EqualFold(got, strings.Join(want, " ")), nil
	}
	hasTolerance := operator == "=" && len(want) == 3 && want[1] == "+-"
	if len(want) != 1 && !hasTolerance {
		return false, errors.New("expected a number, or = NUMBER +- TOL")
	}
	target, err := strconv.ParseFloat(want[0], 64)
	if err != nil {
		return false, err
	}
	value, err := strconv.ParseFloat(got, 64)
	if err != nil {
		return false, err
	}
	switch {
	case operator == ">=":
		return value >= target, nil
	case operator == "<=":
		return value <= target, nil
	case !hasTolerance:
		return value == target, nil
	}
	digits, relative := strings.CutSuffix(want[2], "%")
	tolerance, err := strconv.ParseFloat(digits, 64)
	if relative {
		tolerance *= math.Abs(target) / 100
	}
	return math.Abs(value-target) <= tolerance, err
}

// lookUp returns the text of a value in JSON or CSV output, or "" for a null.
func lookUp(stdout string, what []string) (string, error) {
	if !strings.HasPrefix(strings.TrimSpace(stdout), "{") {
		return lookUpCSV(stdout, what[:len(what)-1], what[len(what)-1])
	}
	if len(what) > 1 {
		return "", errors.New("the output is JSON, which takes no filters")
	}
	return lookUpJSON(stdout, what[0])
}

func lookUpJSON(stdout, path string) (string, error) {
	var value any
	if err := json.Unmarshal([]byte(stdout), &value); err != nil {
		return "", err
	}
	for key := range strings.SplitSeq(path, ".") {
		object, _ := value.(map[string]any)
		member, found := object[key]
		if !found {
			return "", fmt.Errorf("there is no key %q", key)
		}
		value = member
	}
	if value == nil {
		return "", nil
	}
	return fmt.Sprint(value), nil
}

func lookUpCSV(stdout string, filters []string, what string) (string, error) {
	header, rows, err := selectRows(stdout, filters)
	if err != nil {
		return "", err
	}
	if what == "rows" {
		return strconv.Itoa(len(rows)), nil
	}
	prefix, name, _ := strings.Cut(what, ":")
	combine := aggregates[prefix]
	if combine == nil || name == "" {
		combine = nil
		name = what
	}
	column, err := columnIndex(header, name)
	switch {
	case err != nil:
		return "", err
	case combine != nil:
		return aggregate(rows, column, combine)
	case len(rows) != 1:
		return "", fmt.Errorf("%d rows match", len(rows))
	}
	return rows[0][column], nil
}

// selectRows returns the header of a CSV text, and the rows that pass every filter COLUMN=VALUE.
func selectRows(text string, filters []string) (header []string, rows [][]string, err error) {
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		return nil, nil, err
	}
	if len(records) == 0 {
		return nil, nil, errors.New("there is no output")
	}
	header, rows = records[0], records[1:]
	for _, filter := range filters {
		name, value, _ := strings.Cut(filter, "=")
		column, err := columnIndex(header, name)
		if err != nil {
			return nil, nil, err
		}
		rows = slices.DeleteFunc(rows, func(row []string) bool { return !sameValue(row[column], value) })
	}
	return header, rows, nil
}

func columnIndex(header []string, name string) (int, error) {
	column := slices.Index(header, name)
	if column < 0 {
		return 0, fmt.Errorf("there is no column %q among %q", name, header)
	}
	return column, nil
}

// sameValue compares two numbers but for rounding, and anything else as text.
func sameValue(a, b string) bool {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	if errX != nil || errY != nil {
		return a == b
	}
	return math.Abs(x-y) < 1e-9
}

var aggregates = map[string]func(x, y float64) float64{
	"sum": func(x, y float64) float64 { return x + y },
	"min": math.Min,
	"max": math.Max,
}

// aggregate combines the cells of a column that are not empty. There must be one.
func aggregate(rows [][]string, column int, combine func(x, y float64) float64) (string, error) {
	var numbers []float64
	for _, row := range rows {
		if row[column] == "" {
			continue
		}
		x, err := strconv.ParseFloat(row[column], 64)
		if err != nil {
			return "", err
		}
		numbers = append(numbers, x)
	}
	if len(numbers) == 0 {
		return "", errors.New("no row that matches has a value")
	}
	result := numbers[0]
	for _, x := range numbers[1:] {
		result = combine(result, x)
	}
	return fmt.Sprint(result), nil
}
