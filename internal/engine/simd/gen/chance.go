package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A column is one vector of lanes in the memory of simd.Streams, where every 8 lanes have a block of lines.
type column struct {
	unit
	block reg.GPVirtual
}

// The lines of a block.
const (
	lineTime = 4 + iota // after the words of the generator
	lineWait
	lineChoice
	lineScratch
	blockLines = 16
)

func (c column) line(i int) operand.Mem { return operand.Mem{Base: c.block, Disp: 64 * i} }

// eachColumn visits the n lanes, and moves i on with them.
func eachColumn(v unit, i, n reg.GPVirtual, visit func(c column)) {
	block := fields(fieldC)[0]
	repeat(copied(n), 8, func() {
		repeat(number(8), v.width, func() {
			visit(column{v, block})
			build.ADDQ(operand.U8(v.width), i)
			build.ADDQ(operand.U8(8*v.width), block)
		})
		build.ADDQ(operand.U32(64*(blockLines-1)), block)
	})
}

func number(x int) reg.GPVirtual {
	r := build.GP64()
	build.MOVQ(operand.U32(x), r)
	return r
}

// uniform is chance.Stream.Uniform. Only the streams within the mask move on.
func (c column) uniform(mask vector) vector {
	a, b, old, d := c.load(c.line(0)), c.load(c.line(1)), c.load(c.line(2)), c.load(c.line(3))
	random := c.do(build.VPADDQ, c.rotate(c.do(build.VPADDQ, a, d), 23), a)
	nextC, nextD := c.xor(old, a), c.xor(d, b)
	c.move(c.where(mask, c.xor(a, nextD), a), c.line(0))
	c.move(c.where(mask, c.xor(b, nextC), b), c.line(1))
	c.move(c.where(mask, c.xor(nextC, c.shift(b, 17)), old), c.line(2))
	c.move(c.where(mask, c.rotate(nextD, 45), d), c.line(3))
	return c.plus(c.or(c.shift(random, -12), c.number(1)), -1)
}

// binomial is the vector form of chance.Stream.Binomial.
func binomial(v unit) {
	loaded := fields(fieldDst, fieldA, fieldB, fieldN, fieldRows)
	dst, trials, chances, lanes, rows, i := loaded[0], loaded[1], loaded[2], loaded[3], loaded[4], zeroed()
	repeat(rows, 1, func() {
		eachColumn(v, i, lanes, func(c column) {
			d := draw{column: c, result: element(dst, i, 0), trials: element(trials, i, 0)}
			n, p := d.n(), v.load(element(chances, i, 0))
			live := v.and(v.holds(v.zero(), less, p), v.holds(v.zero(), less, n))
			v.move(v.zero(), d.result)
			v.ifAny(live, func() {
				p = v.max(v.min(p, v.from(1, p)), v.zero())
				mean := v.mul(n, p)
				small := v.and(live, v.holds(mean, less, v.number(16)))
				d.p, d.mean = d.keep(p), d.keep(mean)
				large := v.xor(live, small)
				v.ifAny(small, func() { d.invert(small) })
				v.ifAny(large, func() { d.reject(large) })
				k := v.load(d.result)
				v.move(v.where(v.holds(v.number(0.5), less, v.load(element(chances, i, 0))), v.sub(d.n(), k), k), d.result)
			})
		})
	})
}

// A draw keeps in memory what it can, for AVX2 has few registers.
type draw struct {
	column
	result, trials operand.Mem
	p, mean        func() vector
	kept           int
}

func (d *draw) n() vector { return d.load(d.trials) }

func (d *draw) keep(x vector) func() vector {
	line := d.line(lineScratch + d.kept)
	d.kept++
	if lineScratch+d.kept > blockLines {
		panic("a block has too few lines")
	}
	d.move(x, line)
	return func() vector { return d.load(line) }
}

func (d *draw) invert(mask vector) {
	u := d.uniform(mask)
	going := d.and(mask, d.holds(d.from(1, d.mean()), lessEqual, u))
	d.ifAny(going, func() {
		p, n := d.p(), d.n()
		q := d.from(1, p)
		scale, rest := d.decay(d.mul(n, d.add(d.logRatio(d.number(1), q), d.sub(p, d.from(1, q)))))
		chance, odds, k, step, one, zero := d.fma(scale, rest, scale), d.div(p, q), d.zero(), d.zero(), d.number(1), d.zero()
		loop(func(done string) {
			build.VANDPD(d.and(d.holds(chance, lessEqual, u), d.and(d.holds(step, less, n), d.holds(zero, less, chance))), going, going)
			d.jumpUnlessAny(going, done)
			build.VADDPD(d.and(going, one), k, k)
			build.VSUBPD(chance, u, u)
			above := d.mul(d.sub(n, step), odds)
			build.VADDPD(one, step, step)
			build.VMULPD(d.div(above, step), chance, chance)
		})
		d.move(k, d.result)
	})
}

func (d *draw) reject(pending vector) {
	sd := d.sqrt(d.mul(d.mean(), d.from(1, d.p())))
	b := d.keep(d.fma(d.number(2.53), sd, d.number(1.15)))
	a := d.keep(d.fma(d.number(0.01), d.p(), d.fma(d.number(0.0248), b(), d.number(-0.0873))))
	height := d.keep(d.mul(d.plus(d.div(d.number(5.1), b()), 2.83), sd))
	atMode := d.keep(d.rarity(d.floor(d.add(d.mean(), d.p()))))
	loop(func(done string) {
		u, v := d.plus(d.uniform(pending), -0.5), d.uniform(pending)
		edge := d.from(0.5, d.and(u, d.constant(math.MaxInt64)))
		k := d.floor(d.fma(d.add(d.div(d.add(a(), a()), edge), b()), u, d.plus(d.mean(), 0.5)))
		inside := d.and(pending, d.and(d.holds(d.zero(), lessEqual, k), d.holds(k, lessEqual, d.n())))
		accepted := d.and(inside, d.and(d.holds(d.number(0.07), lessEqual, edge), d.holds(d.mul(v, b()), lessEqual, d.fma(d.number(0.92), b(), d.number(-4.2)))))
		d.ifAny(d.xor(inside, accepted), func() {
			square := d.mul(edge, edge)
			level := d.logRatio(d.mul(d.mul(v, height()), square), d.fma(b(), square, a()))
			build.VORPD(d.and(inside, d.holds(level, lessEqual, d.sub(atMode(), d.rarity(k)))), accepted, accepted)
		})
		d.move(d.where(accepted, k, d.load(d.result)), d.result)
		build.VXORPD(accepted, pending, pending)
		d.jumpUnlessAny(pending, done)
	})
}

func (d *draw) rarity(k vector) vector {
	part := func(count, share vector) vector {
		above := d.plus(count, 1)
		ratio := d.logRatio(above, d.mul(d.plus(d.n(), 2), share))
		return d.fma(d.plus(count, 0.5), ratio, d.stirlingTail(above))
	}
	return d.add(part(k, d.p()), part(d.sub(d.n(), k), d.from(1, d.p())))
}

// race is the vector form of simd.Race.
func race(v unit) {
	loaded := fields(fieldDst, fieldA, fieldB, fieldN)
	fired, rates, header, lanes, first := loaded[0], loaded[1], loaded[2], loaded[3], zeroed()
	eachRate := func(visit func(rate vector, at reg.GPVirtual)) {
		at := copied(first)
		repeat(fields(fieldRows)[0], 1, func() {
			visit(v.load(element(rates, at, 0)), at)
			build.ADDQ(lanes, at)
		})
	}
	stop, zero, one := v.broadcast(operand.Mem{Base: header}), v.zero(), v.number(1)
	eachColumn(v, first, lanes, func(c column) {
		total, least := v.zero(), v.zero()
		eachRate(func(rate vector, _ reg.GPVirtual) {
			build.VMINPD(rate, least, least)
			build.VADDPD(v.max(zero, rate), total, total)
		})
		t, wait := v.load(c.line(lineTime)), v.load(c.line(lineWait))
		next := v.add(t, v.div(wait, total))
		active := v.and(v.holds(next, less, stop), v.holds(v.number(-1e-9), lessEqual, least))
		v.move(v.where(active, next, stop), c.line(lineTime))
		v.move(v.max(v.sub(wait, v.mul(total, v.sub(stop, t))), zero), c.line(lineWait))
		x, sum, open := v.mul(v.load(c.line(lineChoice)), total), v.zero(), v.and(active, one)
		eachRate(func(rate vector, at reg.GPVirtual) {
			build.VADDPD(v.max(zero, rate), sum, sum)
			wins := v.and(open, v.holds(x, less, sum))
			v.move(wins, element(fired, at, 0))
			build.VXORPD(wins, open, open)
		})
		v.ifAny(active, func() {
			v.move(v.where(active, v.logRatio(one, v.sub(one, c.uniform(active))), v.load(c.line(lineWait))), c.line(lineWait))
			v.move(v.where(active, c.uniform(active), v.load(c.line(lineChoice))), c.line(lineChoice))
			build.MOVQ(operand.U32(1), operand.Mem{Base: header, Disp: 8})
		})
	})
}
