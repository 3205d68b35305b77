//go:build unix

#include "textflag.h"

// func call(entry *byte)
TEXT ·call(SB), NOSPLIT, $0-8
	MOVQ entry+0(FP), AX
	JMP  AX
