package jit

import "encoding/binary"

// The numbers in a vector.
const (
	widthAVX2   = 4
	widthAVX512 = 8
)

// An assembler encodes AVX2 or AVX-512 instructions (Intel's Software Developer's Manual, volume 2, sections 2.3 and 2.7).
type assembler struct {
	code   []byte
	width  int    // widthAVX2 or widthAVX512
	bases  []base // what each of the baseRegisters in use holds
	failed bool   // the code must not be run: an address was out of reach, or the spill slots ran out
}

// A base is an address in a general register. Fetching instructions is the bottleneck,
// so AVX-512 code uses many bases, to reach most operands by a one-byte displacement.
type base struct {
	address  uintptr
	advances bool // by one vector in each iteration of the loop
}

// baseRegisters are RAX, RDX, RBX, RSI, RDI, R8 to R11, and R13.
// RCX counts the iterations, Go reserves RSP, RBP, R14 and R15, and R12 would need a longer encoding.
var baseRegisters = [...]int{0, 2, 3, 6, 7, 8, 9, 10, 11, 13}

// An operand is a location in memory or, if that is nowhere, a vector register.
type operand struct {
	memory   location
	register int
}

// An opcode has the fields that select an instruction.
type opcode struct {
	opcodeMap uint8
	prefix    uint8 // the implied legacy prefix, pp
	w         uint8 // the W bit with VEX. With EVEX it is 1 for every instruction here
	code      uint8
}

// The values of opcodeMap and of prefix.
const (
	map0F, map0F38     = 1, 2
	prefix66, prefixF3 = 1, 2
)

// packed returns an opcode of the form 66 0F code, as most instructions on packed doubles have.
func packed(code uint8) opcode { return opcode{opcodeMap: map0F, prefix: prefix66, code: code} }

// opcodes has the instruction for each Op that is not a comparison.
var opcodes = [...]opcode{
	Add:     packed(0x58), // VADDPD
	Sub:     packed(0x5C), // VSUBPD
	Mul:     packed(0x59), // VMULPD
	Div:     packed(0x5E), // VDIVPD
	Min:     packed(0x5D), // VMINPD
	Max:     packed(0x5F), // VMAXPD
	SubBits: packed(0xFB), // VPSUBQ
	And:     packed(0x54), // VANDPD
	Or:      packed(0x56), // VORPD
	AndNot:  packed(0x55), // VANDNPD

	fma: {opcodeMap: map0F38, prefix: prefix66, w: 1, code: 0xB8}, // VFMADD231PD
}

var (
	vmovupdLoad  = packed(0x10)
	vmovupdStore = packed(0x11)
	vcmppd       = packed(0xC2)
	vbroadcastsd = opcode{opcodeMap: map0F38, prefix: prefix66, code: 0x19}
	vpmovm2q     = opcode{opcodeMap: map0F38, prefix: prefixF3, w: 1, code: 0x38}
)

// predicates has the immediate byte of VCMPPD for each comparison.
var predicates = map[Op]byte{Less: 0x11, LessEqual: 0x12, Equal: 0, NotEqual: 4, Unordered: 3}

// The values of the mod field of the ModR/M byte.
const (
	modDisp8    = 1 // memory, at a base plus a one-byte displacement
	modDisp32   = 2 // memory, at a base plus a four-byte displacement
	modRegister = 3
)

// isMemoryOperand reports whether arithmetic can read a location without a separate load. Only AVX-512 can broadcast an operand.
func (a *assembler) isMemoryOperand(l location) bool {
	return l.kind != scalar || a.width == widthAVX512
}

// operate emits dst = x op y, or for fma, dst += x × y.
func (a *assembler) operate(op Op, dst, x int, y operand) {
	broadcast := y.memory.kind == scalar
	predicate, isComparison := predicates[op]
	switch {
	case !isComparison:
		a.encode(opcodes[op], dst, x, y, broadcast)
	case a.width == widthAVX2:
		a.encode(vcmppd, dst, x, y, false)
		a.code = append(a.code, predicate)
	default: // AVX-512 compares into a mask register, which is then expanded to a vector
		const k1 = 1
		a.encode(vcmppd, k1, x, y, broadcast)
		a.code = append(a.code, predicate)
		a.encode(vpmovm2q, dst, 0, operand{register: k1}, false)
	}
}

func (a *assembler) load(dst int, from location) {
	op := vmovupdLoad
	if from.kind == scalar {
		op = vbroadcastsd
	}
	a.encode(op, dst, 0, operand{memory: from}, false)
}

func (a *assembler) store(register int, to location) {
	a.encode(vmovupdStore, register, 0, operand{memory: to}, false)
}

// encode emits one instruction. Its operands are named for the fields that hold them: reg and rm in the
// ModR/M byte, and vvvv in the prefix. vvvv is 0 for an instruction without that operand. The layouts are
//
//	VEX:   C4  [R X B m m m m m]   [W v v v v L p p]                       opcode  ModR/M  displacement
//	EVEX:  62  [R X B R' 0 m m m]  [W v v v v 1 p p]  [z L' L b V' a a a]  opcode  ModR/M  displacement
//
// R and R' are bits 3 and 4 of reg, B and X those of rm, and V' is bit 4 of vvvv. All of these, and vvvv, are stored inverted.
func (a *assembler) encode(op opcode, reg, vvvv int, rm operand, broadcast bool) {
	mod, rmRegister := modRegister, rm.register
	var displacement int64
	if rm.memory.kind != nowhere {
		mod, rmRegister, displacement = a.addressing(rm.memory)
	}
	inverted := func(register, bit int) byte { return byte(^register>>bit) & 1 }
	first := inverted(reg, 3)<<7 | inverted(rmRegister, 4)<<6 | inverted(rmRegister, 3)<<5 | op.opcodeMap
	second := byte(^vvvv&15)<<3 | 1<<2 | op.prefix // with VEX, L = 1 selects 256 bits
	if a.width == widthAVX2 {
		a.code = append(a.code, 0xC4, first, op.w<<7|second)
	} else {
		third := 1<<6 | inverted(vvvv, 4)<<3 // L' = 1 selects 512 bits
		if broadcast {
			third |= 1 << 4
		}
		a.code = append(a.code, 0x62, first|inverted(reg, 4)<<4, 1<<7|second, third)
	}
	a.code = append(a.code, op.code, byte(mod<<6|(reg&7)<<3|rmRegister&7))
	switch mod {
	case modDisp8:
		a.code = append(a.code, byte(displacement))
	case modDisp32:
		a.failed = a.failed || displacement != int64(int32(displacement))
		a.code = binary.LittleEndian.AppendUint32(a.code, uint32(displacement))
	}
}

// addressing returns the mod field, base register and displacement that reach a location. It may take a new base register.
func (a *assembler) addressing(l location) (mod, register int, displacement int64) {
	// EVEX scales a one-byte displacement by the size of the operand.
	scale := int64(1)
	if a.width == widthAVX512 {
		scale = 64
		if l.kind == scalar {
			scale = 8
		}
	}
	advances := l.kind == perLane
	far := -1 // a base of the right kind, but too far for one byte
	for i, b := range a.bases {
		if b.advances != advances {
			continue
		}
		offset := int64(l.address - b.address)
		scaled := offset / scale
		if offset%scale == 0 && scaled == int64(int8(scaled)) {
			return modDisp8, baseRegisters[i], scaled
		}
		far = i
	}
	// With AVX2 one byte reaches too little to be worth another base. The last register is kept for a kind of base that has none yet.
	worthNewBase := a.width == widthAVX512 && len(a.bases) < len(baseRegisters)-1
	if far >= 0 && !worthNewBase {
		return modDisp32, baseRegisters[far], int64(l.address - a.bases[far].address)
	}
	// Put the base in the middle of an aligned window that one byte can span.
	window := uintptr(256 * scale)
	middle := l.address&^(window-1) + window/2
	a.bases = append(a.bases, base{address: middle + l.address%uintptr(scale), advances: advances})
	return a.addressing(l)
}

// loop returns a whole function: it sets the base registers, runs the prologue, and then runs a.code for each vector of the lanes.
func (a *assembler) loop(prologue []byte, lanes int) (code []byte) {
	const rexW = 0x48 // the prefix for 64-bit operands; its lowest bit is bit 3 of the register
	for i, b := range a.bases {
		r := byte(baseRegisters[i])
		code = append(code, rexW|r>>3, 0xB8|r&7) // MOV r, address
		code = binary.LittleEndian.AppendUint64(code, uint64(b.address))
	}
	code = append(code, prologue...)
	code = append(code, 0xB9) // MOV ECX, iterations
	code = binary.LittleEndian.AppendUint32(code, uint32(lanes/a.width))
	top := len(code)
	code = append(code, a.code...)
	for i, b := range a.bases {
		if b.advances {
			r := byte(baseRegisters[i])
			code = append(code, rexW|r>>3, 0x83, 0xC0|r&7, byte(8*a.width)) // ADD r, the bytes in a vector
		}
	}
	code = append(code, 0xFF, 0xC9) // DEC ECX
	code = append(code, 0x0F, 0x85) // JNZ top
	code = binary.LittleEndian.AppendUint32(code, uint32(top-len(code)-4))
	code = append(code, 0xC5, 0xF8, 0x77) // VZEROUPPER
	return append(code, 0xC3)             // RET
}
