package batch

import (
	"context"
	"runtime"
	"sync"
)

// inOrder has workers do the tasks 0 to n-1, and consumes their results in
// that order. Only a few results wait at any time, so memory does not grow with n.
// Each worker is given its tasks in rising order.
func inOrder[T any](ctx context.Context, n, threads int, newWorker func() func(context.Context, int) (T, error), consume func(T) error) error {
	if cores := runtime.GOMAXPROCS(0); threads <= 0 || threads > 4*cores {
		threads = cores
	}
	if threads = min(threads, n); threads == 1 {
		work := newWorker()
		for task := range n {
			result, err := work(ctx, task)
			if err == nil {
				err = consume(result)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}

	type outcome struct {
		result T
		err    error
	}
	window := 8 * threads
	tasks, slots := make(chan int, window), make([]chan outcome, window)
	for i := range slots {
		slots[i] = make(chan outcome, 1)
	}
	ctx, cancel := context.WithCancel(ctx)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer close(tasks)
	defer cancel()
	for range threads {
		workers.Go(func() {
			work := newWorker()
			for task := range tasks {
				result, err := work(ctx, task)
				slots[task%window] <- outcome{result, err}
			}
		})
	}
	for task, issued := 0, 0; task < n; task++ {
		for ; issued < min(n, task+window); issued++ {
			tasks <- issued
		}
		done := <-slots[task%window]
		if done.err == nil {
			done.err = consume(done.result)
		}
		if done.err != nil {
			return done.err
		}
	}
	return nil
}
