package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// labels counts the labels so far, to make each name unique.
var labels int

func newLabel(purpose string) string {
	labels++
	return fmt.Sprintf("%s%d", purpose, labels)
}

// while emits: for ; i + step <= n; i += step { body }.
func while(i, n reg.GPVirtual, step int, body func()) {
	top, done := newLabel("loop"), newLabel("done")
	jump := func(when func(operand.Op), to string) {
		end := build.GP64()
		build.LEAQ(operand.Mem{Base: i, Disp: step}, end)
		build.CMPQ(end, n)
		when(operand.LabelRef(to))
	}
	jump(build.JGT, done)
	build.Label(top)
	body()
	build.ADDQ(operand.U32(step), i)
	jump(build.JLE, top)
	build.Label(done)
}

// repeat emits a loop that runs count/step times, and at least once. It overwrites count.
func repeat(count reg.GPVirtual, step int, body func()) {
	top := newLabel("repeat")
	build.Label(top)
	body()
	build.SUBQ(operand.U32(step), count)
	build.JGT(operand.LabelRef(top))
}

// zeroed returns a new general register that holds 0.
func zeroed() reg.GPVirtual {
	r := build.GP64()
	build.XORQ(r, r)
	return r
}

// copied returns a new general register that holds a copy of another.
func copied(from reg.GPVirtual) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(from, r)
	return r
}

// element returns the address of base[i+offset], in an array of float64.
func element(base, i reg.GPVirtual, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: i, Scale: 8, Disp: 8 * offset}
}

// ifAny emits body, to be skipped if the mask is set in no lane.
func (v isa) ifAny(mask vector, body func()) {
	skip := newLabel("skip")
	v.jumpIfNone(mask, skip)
	body()
	build.Label(skip)
}

// loop emits a loop that repeats body until it jumps to the label done.
func loop(body func(done string)) {
	top, done := newLabel("again"), newLabel("done")
	build.Label(top)
	body(done)
	build.JMP(operand.LabelRef(top))
	build.Label(done)
}

// jumpIfNone emits a jump that is taken if the mask is set in no lane.
func (v isa) jumpIfNone(mask vector, label string) {
	if v == avx512 {
		k := build.K()
		build.VPMOVQ2M(mask, k)
		build.KORTESTB(k, k)
	} else {
		build.VTESTPD(mask, mask)
	}
	build.JZ(operand.LabelRef(label))
}

// newCounter returns a new general register that holds x.
func newCounter(x int) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(operand.U32(x), r)
	return r
}
