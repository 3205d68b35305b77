package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// putOffCollection lets the heap reach 32 MB before garbage is first collected. From Go's 4 MB,
// collecting takes a quarter of the time in which a large model is read and compiled.
func putOffCollection() {
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(800)
		runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
