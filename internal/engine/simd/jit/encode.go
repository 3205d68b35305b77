package jit

import "encoding/binary"

// An assembler encodes AVX2 or AVX-512 instructions (Intel's Software
// Developer's Manual, volume 2, sections 2.3 and 2.7).
type assembler struct {
	code   []byte
	width  int    // 4 or 8 numbers
	bases  []base // one for each of the baseRegisters in use
	failed bool
}

// A base is an address in a general register. Short displacements from many
// bases keep the code small, and to fetch the code is what takes the time.
type base struct {
	address uintptr
	moves   bool // on to the next lanes, with each turn of the loop
}

// baseRegisters leaves out RCX, which counts the turns, and those that Go or the encoding treat apart.
var baseRegisters = [...]int{0, 2, 3, 6, 7, 8, 9, 10, 11, 13}

// An operand is a place or, if that is nowhere, a register.
type operand struct {
	place
	register int
}

// An opcode is a byte in one of the tables, after a prefix.
type opcode struct{ table, prefix, wide, byte uint8 }

const (
	table0F, table0F38 = 1, 2
	prefix66, prefixF3 = 1, 2
)

func packed(b uint8) opcode { return opcode{table0F, prefix66, 0, b} }

var opcodes = [...]opcode{
	Add: packed(0x58), Sub: packed(0x5C), Mul: packed(0x59), Div: packed(0x5E), Min: packed(0x5D), Max: packed(0x5F),
	SubBits: packed(0xFB), And: packed(0x54), Or: packed(0x56), AndNot: packed(0x55),
	fma: {table0F38, prefix66, 1, 0xB8},
}

var predicates = map[Op]byte{Less: 0x11, LessEqual: 0x12, Equal: 0, NotEqual: 4, Unordered: 3}

// canRead reports whether arithmetic can take an operand straight from a place.
func (a *assembler) canRead(p place) bool { return p.kind != uniform || a.width == 8 }

func (a *assembler) operate(op Op, dst, x int, y operand) {
	predicate, compares := predicates[op]
	if !compares {
		a.encode(opcodes[op], dst, x, y, y.kind == uniform)
		return
	}
	compare := packed(0xC2)
	if a.width == 4 {
		a.encode(compare, dst, x, y, false)
		a.code = append(a.code, predicate)
		return
	}
	const k1 = 1
	a.encode(compare, k1, x, y, y.kind == uniform)
	a.code = append(a.code, predicate)
	a.encode(opcode{table0F38, prefixF3, 1, 0x38}, dst, 0, operand{register: k1}, false) // VPMOVM2Q
}

func (a *assembler) load(dst int, from place) {
	op := packed(0x10) // VMOVUPD
	if from.kind == uniform {
		op = opcode{table0F38, prefix66, 0, 0x19} // VBROADCASTSD
	}
	a.encode(op, dst, 0, operand{place: from}, false)
}

func (a *assembler) store(register int, to place) {
	a.encode(packed(0x11), register, 0, operand{place: to}, false)
}

func (a *assembler) encode(op opcode, reg, second int, rm operand, broadcast bool) {
	mode, r, displacement := 3, rm.register, int64(0)
	if rm.kind != nowhere {
		mode, r, displacement = a.reach(rm.place)
	}
	not := func(x, bit int) byte { return byte(^x>>bit) & 1 } // the prefixes hold the high bits of registers inverted
	extension, source := not(reg, 3)<<7|not(r, 4)<<6|not(r, 3)<<5|op.table, byte(^second&15)<<3|4|op.prefix
	if a.width == 4 {
		a.code = append(a.code, 0xC4, extension, op.wide<<7|source)
	} else {
		length := 0x40 | not(second, 4)<<3
		if broadcast {
			length |= 0x10
		}
		a.code = append(a.code, 0x62, extension|not(reg, 4)<<4, 0x80|source, length)
	}
	a.code = append(a.code, op.byte, byte(mode<<6|reg&7<<3|r&7))
	switch mode {
	case 1:
		a.code = append(a.code, byte(displacement))
	case 2:
		a.failed = a.failed || displacement != int64(int32(displacement))
		a.code = binary.LittleEndian.AppendUint32(a.code, uint32(displacement))
	}
}

// reach finds a base for a place: mode 1 has a displacement of one byte, and mode 2 one of four.
func (a *assembler) reach(p place) (mode, register int, displacement int64) {
	unit := int64(1)
	if a.width == 8 { // AVX-512 counts one-byte displacements in operands
		unit = 64
		if p.kind == uniform {
			unit = 8
		}
	}
	far := -1
	for i, b := range a.bases {
		if b.moves != (p.kind == perLane) {
			continue
		}
		if d := int64(p.address - b.address); d%unit == 0 && d/unit == int64(int8(d/unit)) {
			return 1, baseRegisters[i], d / unit
		}
		far = i
	}
	// The last register is kept for a kind of base that there is none of yet.
	if far >= 0 && (a.width == 4 || len(a.bases) >= len(baseRegisters)-1) {
		return 2, baseRegisters[far], int64(p.address - a.bases[far].address)
	}
	a.bases = append(a.bases, base{p.address&^uintptr(256*unit-1) + uintptr(128*unit) + p.address%uintptr(unit), p.kind == perLane})
	return a.reach(p)
}

// function wraps the code in a loop over the vectors of so many lanes, after a preface.
func (a *assembler) function(preface []byte, lanes int) (code []byte) {
	for i, b := range a.bases {
		r := byte(baseRegisters[i])
		code = binary.LittleEndian.AppendUint64(append(code, 0x48|r>>3, 0xB8|r&7), uint64(b.address)) // MOV r, address
	}
	code = append(code, preface...)
	code = binary.LittleEndian.AppendUint32(append(code, 0xB9), uint32(lanes/a.width)) // MOV ECX, turns
	top := len(code)
	code = append(code, a.code...)
	for i, b := range a.bases {
		if r := byte(baseRegisters[i]); b.moves {
			code = append(code, 0x48|r>>3, 0x83, 0xC0|r&7, byte(8*a.width)) // ADD r, vector
		}
	}
	code = append(code, 0xFF, 0xC9, 0x0F, 0x85) // DEC ECX; JNZ top
	code = binary.LittleEndian.AppendUint32(code, uint32(top-len(code)-4))
	return append(code, 0xC5, 0xF8, 0x77, 0xC3) // VZEROUPPER; RET
}
