package note

import (
	"fmt"

	"github.com/kermack/kermack/internal/text/option"
)

// A Phrase is words that may mention options. The zero Phrase is empty.
type Phrase struct {
	neutral string // the words, under option.Neutral
	format  string // with args, only if the wording matters
	args    []any
}

// Phrasef is fmt.Sprintf, except that an argument which is an option, a choice, a Phrase,
// a Note or an error is worded later, by Say. The arguments must not change afterwards.
func Phrasef(format string, args ...any) Phrase {
	worded, mayDiffer := wordArguments(args, option.Neutral)
	if !mayDiffer {
		return Phrase{neutral: fmt.Sprintf(format, args...)}
	}
	return Phrase{neutral: fmt.Sprintf(format, worded...), format: format, args: args}
}

// wordArguments puts text in place of each argument that may mention an option, and reports whether there was any.
func wordArguments(args []any, wording option.Wording) (worded []any, found bool) {
	worded = make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case option.Option:
			worded[i] = wording(arg.Is(""))
		case option.Choice:
			worded[i] = wording(arg)
		case Phrase:
			worded[i] = arg.Say(wording)
		case Note:
			worded[i] = arg.Say(wording)
		case error:
			worded[i] = Say(arg, wording)
		default:
			worded[i] = arg
			continue
		}
		found = true
	}
	return worded, found
}

// Say writes the phrase.
func (p Phrase) Say(wording option.Wording) string {
	if p.args == nil {
		return p.neutral
	}
	worded, _ := wordArguments(p.args, wording)
	return fmt.Sprintf(p.format, worded...)
}

func (p Phrase) String() string { return p.neutral }

// IsEmpty reports whether the phrase has no words.
func (p Phrase) IsEmpty() bool { return p.neutral == "" }
