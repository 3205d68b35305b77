package batch

import (
	"context"
	"iter"
	"sync"
)

// inOrder has workers do the tasks, and finishes each in the order given. At most
// window are under way at any time, so memory does not grow with their number.
func inOrder[T any](ctx context.Context, tasks iter.Seq[T], threads, window int, newWorker func() func(context.Context, T) error, finish func(T) error) error {
	if threads == 1 {
		work := newWorker()
		for task := range tasks {
			if err := work(ctx, task); err != nil {
				return err
			}
			if err := finish(task); err != nil {
				return err
			}
		}
		return nil
	}

	type ticket struct {
		task T
		done chan error
	}
	toDo, toFinish := make(chan ticket, window), make(chan ticket, window)
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer close(toDo)
	defer cancel()
	for range threads {
		workers.Go(func() {
			work := newWorker()
			for t := range toDo {
				t.done <- work(ctx, t.task)
			}
		})
	}
	finishDownTo := func(left int) error {
		for len(toFinish) > left {
			t := <-toFinish
			if err := <-t.done; err != nil {
				return err
			}
			if err := finish(t.task); err != nil {
				return err
			}
		}
		return nil
	}
	for task := range tasks {
		if err := finishDownTo(window - 1); err != nil {
			return err
		}
		t := ticket{task, make(chan error, 1)}
		toDo <- t
		toFinish <- t
	}
	return finishDownTo(0)
}
