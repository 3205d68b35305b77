package service

import (
	"context"
	"slices"

	"github.com/kermack/kermack/internal/cluster/shard"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/spell"
)

// Merge opens the shards of a job, given in any order, and tells what the job would have told on one machine.
// It leaves out the notes that were told already, when the job was planned.
func (c Caller) Merge(ctx context.Context, paths []string, told note.List) (*shard.Whole, error) {
	whole, err := shard.Join(ctx, paths)
	if err != nil {
		return nil, err
	}
	call := c.begin()
	for _, text := range whole.Notes {
		if !slices.Contains(told.Say(c.Wording), text) {
			call.note(note.Infof(note.Saved, "%s", text))
		}
	}
	if len(whole.Architectures) > 1 {
		call.note(note.Infof(note.Assumption, "the shards were made on %s, so their last digits may differ from those of one machine", spell.List(whole.Architectures)))
	}
	troubles := Troubles(whole.Troubles)
	for _, n := range troubles.Notes() {
		call.tell(n)
	}
	return whole, troubles.Err()
}
