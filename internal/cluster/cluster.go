// Package cluster runs a job on a Slurm cluster, as a job array with one task for each shard.
//
// All the state of a job is in its work folder, which lies beside the result file:
//
//	RESULT.slurm-HASH/
//		kermack        a copy of the program
//		inputs/        a snapshot of the model and the other files that it reads
//		seed           the job's seed
//		K.csv, K.log   shard K, and what its task printed
//
// HASH identifies the job, and the array is named after the folder. The same command therefore finds
// the same folder and the same tasks, and resumes: it submits only the shards that are neither complete nor queued.
package cluster

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kermack/kermack/internal/cluster/shard"
	"github.com/kermack/kermack/internal/cluster/slurm"
	"github.com/kermack/kermack/internal/io/table"
	"github.com/kermack/kermack/internal/lang/load"
	"github.com/kermack/kermack/internal/text/note"
	"github.com/kermack/kermack/internal/text/shell"
)

// Work is a job to be run in shards.
type Work struct {
	Job           shard.Job      // without its seed
	Model         string         // as on the command line
	Snapshot      *load.Snapshot // of the files that the job reads
	Shards        int
	Seed          *uint64                          // nil if the job has none
	SeedDrawn     bool                             // the seed was drawn at random, so Open replaces it with that of an earlier attempt
	SbatchOptions []string                         // for sbatch, each checked by slurm.ParseOption
	Logf          func(format string, args ...any) // shows the user a line

	array slurm.Array // set by Open
}

// What the folder holds, beside K.csv and K.log for each shard.
const (
	programFile  = "kermack"
	inputsFolder = "inputs"
	seedFile     = "seed" // empty if there is none. It is written last, so that it marks a folder as ready
)

// folderInfix stands between the name of the result and the hash, in the name of a work folder.
const folderInfix = ".slurm-"

// Open finds the folder for the work, beside the file that it is to make. It writes nothing.
func (w *Work) Open(result string) error {
	result, err := filepath.Abs(result)
	if err != nil {
		return err
	}
	identity := fmt.Appendf(nil, "%q %q %d", w.Job, w.Model, w.Shards)
	w.array = arrayIn(workFolder(result, identity))
	words := append([]string{"./" + programFile, w.Job.Command, "--snapshot=" + inputsFolder}, w.Job.Flags...)
	if w.Seed != nil {
		// A job with a drawn seed is resumed by giving that seed, or none. Any other seed has a folder of its own.
		saved, err := w.savedSeed()
		hasSaved := err == nil
		switch {
		case w.SeedDrawn && hasSaved:
			*w.Seed = saved
		case !w.SeedDrawn && (!hasSaved || saved != *w.Seed):
			w.array = arrayIn(workFolder(result, fmt.Append(identity, " ", *w.Seed)))
		}
		words = append(words, fmt.Sprintf("--seed=%d", *w.Seed))
	}
	w.array.Options = w.SbatchOptions
	w.array.Command = fmt.Sprintf(`%s \
  --threads="${SLURM_CPUS_PER_TASK:-1}" --shard="$SLURM_ARRAY_TASK_ID/%d" --out="$SLURM_ARRAY_TASK_ID.csv" -- %s`,
		shell.Join(words...), w.Shards, shell.Quote(w.Model))
	w.noteOtherFolders(filepath.Base(result) + folderInfix)
	return nil
}

func workFolder(result string, identity []byte) string {
	return fmt.Sprintf("%s%s%.4x", result, folderInfix, sha256.Sum256(identity))
}

// arrayIn returns the job array of a work folder.
func arrayIn(folder string) slurm.Array {
	return slurm.Array{Name: fmt.Sprintf("kermack-%.4x", sha256.Sum256([]byte(folder))), Folder: folder}
}

func (w *Work) path(name string) string { return filepath.Join(w.array.Folder, name) }

func (w *Work) shardPath(k int) string { return w.path(strconv.Itoa(k) + ".csv") }

func (w *Work) savedSeed() (uint64, error) {
	text, err := os.ReadFile(w.path(seedFile))
	if err != nil {
		return 0, err
	}
	return strconv.ParseUint(strings.TrimSpace(string(text)), 10, 64)
}

// noteOtherFolders tells the user of the work folders of other jobs with the same result file. Their names start with prefix.
func (w *Work) noteOtherFolders(prefix string) {
	parent, own := filepath.Split(w.array.Folder)
	entries, _ := os.ReadDir(parent) // a failure only loses the note
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, prefix) || name == own {
			continue
		}
		other := arrayIn(filepath.Join(parent, name))
		n := note.Infof(note.Ignored, "%s holds unfinished work with another model, data, flags or number of tasks, and is not used", name)
		w.showNote(n.Hintf("if its tasks are still queued, scancel --name=%s ends them", other.Name))
	}
}

func (w *Work) showNote(n note.Note) { w.Logf("note: %v", n) }

// Script returns the batch script that would make the missing shards, or "" if there are none.
func (w *Work) Script(ctx context.Context) string {
	missing := w.shardsWhere(func(k int) bool { return !w.isComplete(ctx, k) })
	if len(missing) < w.Shards {
		w.showNote(note.Infof(note.Saved, "%s holds %d of the %d shards", w.array.Folder, w.Shards-len(missing), w.Shards))
	}
	if missing == nil {
		return ""
	}
	return w.array.Script(missing)
}

// shardsWhere lists the numbers, from 1, of the shards that match.
func (w *Work) shardsWhere(match func(k int) bool) (numbers []int) {
	for k := 1; k <= w.Shards; k++ {
		if match(k) {
			numbers = append(numbers, k)
		}
	}
	return numbers
}

// prepare fills the folder, unless an earlier attempt has. It copies the program too, since
// the original might be upgraded while tasks wait, or lie where the nodes cannot see it.
func (w *Work) prepare() error {
	if _, err := os.Stat(w.path(seedFile)); err == nil {
		return nil
	}
	if err := w.Snapshot.Save(w.path(inputsFolder)); err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	program, err := os.ReadFile(self)
	if err != nil {
		return err
	}
	if err := os.WriteFile(w.path(programFile), program, 0o777); err != nil {
		return err
	}
	seed, err := table.Create(w.path(seedFile))
	if err != nil {
		return err
	}
	defer seed.Discard()
	if w.Seed != nil {
		if _, err := fmt.Fprintln(seed, *w.Seed); err != nil {
			return err
		}
	}
	return seed.Commit()
}

// Run runs the tasks that are needed, and returns the paths of all the shards.
// If ctx ends, it cancels them. show is called with a line of progress after each poll.
func (w *Work) Run(ctx context.Context, show func(status string)) (paths []string, err error) {
	if err := slurm.CheckInstalled(); err != nil {
		return nil, err
	}
	var queue slurm.Queue
	err = w.submit(ctx)
	if err == nil {
		queue, err = w.array.Wait(ctx, func(q slurm.Queue) { show(w.status(q)) })
	}
	if ctx.Err() != nil {
		return nil, cmp.Or(w.array.Cancel(), errors.New("interrupted, and the tasks are cancelled; the same command runs what is missing"))
	}
	if err == nil {
		err = w.awaitShards(ctx, queue)
	}
	for k := range w.Shards {
		paths = append(paths, w.shardPath(k+1))
	}
	return paths, err
}

// submit queues a task for each shard that is neither complete nor in the queue.
func (w *Work) submit(ctx context.Context) error {
	if err := w.array.CheckSize(ctx, w.Shards); err != nil {
		return note.Errorf(note.Other, "%v", err).Hintf("take fewer, and give each more --threads")
	}
	// Read the queue before the folder: otherwise a task that ended in between would be seen in neither.
	queue, err := w.array.Queue(ctx)
	if err != nil {
		return err
	}
	active := w.shardsWhere(func(k int) bool { return !queue[k].HasEnded() })
	missing := w.shardsWhere(func(k int) bool { return queue[k].HasEnded() && !w.isComplete(ctx, k) })
	if len(missing) < w.Shards {
		done := w.Shards - len(missing) - len(active)
		w.Logf("taking up the work in %s: of %d shards, %d are done and %d under way", w.array.Folder, w.Shards, done, len(active))
	}
	if missing == nil {
		return nil
	}
	if err := cmp.Or(ctx.Err(), w.prepare()); err != nil {
		return err
	}
	for _, k := range missing { // files of an earlier attempt must not be taken for those of this one
		_ = os.Remove(w.shardPath(k))
		_ = os.Remove(w.array.LogPath(k))
	}
	jobID, err := w.array.Submit(ctx, missing)
	switch {
	case err == nil && jobID == 0:
		w.Logf("submitted --array=%s; Ctrl-C cancels it", slurm.Ranges(missing))
	case err == nil:
		w.Logf("submitted --array=%s as job %d; Ctrl-C cancels it", slurm.Ranges(missing), jobID)
	case len(missing) == w.Shards && ctx.Err() == nil:
		_ = w.array.Cancel() // sbatch may have timed out with the job queued
		_ = w.Remove()       // the folder holds no results
	}
	return err
}

// isComplete reports whether the file of shard k is that shard, and undamaged.
func (w *Work) isComplete(ctx context.Context, k int) bool {
	s, err := shard.Open(ctx, w.shardPath(k))
	return err == nil && s.Part == shard.Part{K: k, N: w.Shards}
}

// Remove deletes the folder.
func (w *Work) Remove() error { return os.RemoveAll(w.array.Folder) }
