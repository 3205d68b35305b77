package jit

import (
	"encoding/hex"
	"slices"
	"testing"
)

// What RAX and RDX hold in these tests.
const lanesBase, scalarBase = 0x100000, 0x200000

func newTestAssembler(width int) *assembler {
	return &assembler{width: width, bases: []base{{address: lanesBase, advances: true}, {address: scalarBase}}}
}

func register(r int) operand       { return operand{register: r} }
func lanesAt(offset int) location  { return location{uintptr(lanesBase + offset), perLane} }
func scalarAt(offset int) location { return location{uintptr(scalarBase + offset), scalar} }

// An encoding is an instruction in Intel syntax, and the bytes that GNU as makes of it.
type encoding struct {
	text, want string
	emit       func(*assembler)
}

func checkEncodings(t *testing.T, width int, encodings []encoding) {
	for _, e := range encodings {
		t.Run(e.text, func(t *testing.T) {
			a := newTestAssembler(width)
			e.emit(a)
			if got := hex.EncodeToString(a.code); got != e.want || a.failed {
				t.Errorf("got %s, failed %v; want %s", got, a.failed, e.want)
			}
		})
	}
}

// These were assembled with the prefix {vex3}, because the assembler here never uses the two-byte form of VEX.
func TestEncodeAVX2(t *testing.T) {
	checkEncodings(t, widthAVX2, []encoding{
		{"vaddpd ymm1, ymm10, ymm3", "c4e12d58cb", func(a *assembler) { a.operate(Add, 1, 10, register(3)) }},
		{"vsubpd ymm1, ymm10, ymm3", "c4e12d5ccb", func(a *assembler) { a.operate(Sub, 1, 10, register(3)) }},
		{"vmulpd ymm1, ymm10, ymm3", "c4e12d59cb", func(a *assembler) { a.operate(Mul, 1, 10, register(3)) }},
		{"vdivpd ymm1, ymm10, ymm3", "c4e12d5ecb", func(a *assembler) { a.operate(Div, 1, 10, register(3)) }},
		{"vminpd ymm1, ymm10, ymm3", "c4e12d5dcb", func(a *assembler) { a.operate(Min, 1, 10, register(3)) }},
		{"vmaxpd ymm1, ymm10, ymm3", "c4e12d5fcb", func(a *assembler) { a.operate(Max, 1, 10, register(3)) }},
		{"vpsubq ymm1, ymm10, ymm3", "c4e12dfbcb", func(a *assembler) { a.operate(SubBits, 1, 10, register(3)) }},
		{"vandpd ymm1, ymm10, ymm3", "c4e12d54cb", func(a *assembler) { a.operate(And, 1, 10, register(3)) }},
		{"vorpd ymm1, ymm10, ymm3", "c4e12d56cb", func(a *assembler) { a.operate(Or, 1, 10, register(3)) }},
		{"vandnpd ymm1, ymm10, ymm3", "c4e12d55cb", func(a *assembler) { a.operate(AndNot, 1, 10, register(3)) }},
		{"vfmadd231pd ymm1, ymm10, ymm3", "c4e2adb8cb", func(a *assembler) { a.operate(fma, 1, 10, register(3)) }},
		{"vcmplt_oqpd ymm9, ymm2, ymm15", "c4416dc2cf11", func(a *assembler) { a.operate(Less, 9, 2, register(15)) }},
		{"vcmple_oqpd ymm9, ymm2, ymm15", "c4416dc2cf12", func(a *assembler) { a.operate(LessEqual, 9, 2, register(15)) }},
		{"vcmpeqpd ymm9, ymm2, ymm15", "c4416dc2cf00", func(a *assembler) { a.operate(Equal, 9, 2, register(15)) }},
		{"vcmpneqpd ymm9, ymm2, ymm15", "c4416dc2cf04", func(a *assembler) { a.operate(NotEqual, 9, 2, register(15)) }},
		{"vcmpunordpd ymm9, ymm2, ymm15", "c4416dc2cf03", func(a *assembler) { a.operate(Unordered, 9, 2, register(15)) }},
		{"vmovupd ymm12, [rax-128]", "c4617d106080", func(a *assembler) { a.load(12, lanesAt(-128)) }},
		{"vmovupd [rax+128], ymm0", "c4e17d118080000000", func(a *assembler) { a.store(0, lanesAt(128)) }},
		{"vbroadcastsd ymm5, [rdx+8]", "c4e27d196a08", func(a *assembler) { a.load(5, scalarAt(8)) }},
		{"vmulpd ymm0, ymm1, [rax+4096]", "c4e175598000100000", func(a *assembler) { a.operate(Mul, 0, 1, operand{memory: lanesAt(4096)}) }},
	})
}

func TestEncodeAVX512(t *testing.T) {
	checkEncodings(t, widthAVX512, []encoding{
		{"vaddpd zmm1, zmm10, zmm19", "62b1ad4858cb", func(a *assembler) { a.operate(Add, 1, 10, register(19)) }},
		{"vsubpd zmm1, zmm10, zmm19", "62b1ad485ccb", func(a *assembler) { a.operate(Sub, 1, 10, register(19)) }},
		{"vmulpd zmm1, zmm10, zmm19", "62b1ad4859cb", func(a *assembler) { a.operate(Mul, 1, 10, register(19)) }},
		{"vdivpd zmm1, zmm10, zmm19", "62b1ad485ecb", func(a *assembler) { a.operate(Div, 1, 10, register(19)) }},
		{"vminpd zmm1, zmm10, zmm19", "62b1ad485dcb", func(a *assembler) { a.operate(Min, 1, 10, register(19)) }},
		{"vmaxpd zmm1, zmm10, zmm19", "62b1ad485fcb", func(a *assembler) { a.operate(Max, 1, 10, register(19)) }},
		{"vpsubq zmm1, zmm10, zmm19", "62b1ad48fbcb", func(a *assembler) { a.operate(SubBits, 1, 10, register(19)) }},
		{"vandpd zmm1, zmm10, zmm19", "62b1ad4854cb", func(a *assembler) { a.operate(And, 1, 10, register(19)) }},
		{"vorpd zmm1, zmm10, zmm19", "62b1ad4856cb", func(a *assembler) { a.operate(Or, 1, 10, register(19)) }},
		{"vandnpd zmm1, zmm10, zmm19", "62b1ad4855cb", func(a *assembler) { a.operate(AndNot, 1, 10, register(19)) }},
		{"vfmadd231pd zmm1, zmm10, zmm19", "62b2ad48b8cb", func(a *assembler) { a.operate(fma, 1, 10, register(19)) }},
		{"vaddpd zmm31, zmm16, zmm8", "6241fd4058f8", func(a *assembler) { a.operate(Add, 31, 16, register(8)) }},
		{"vcmplt_oqpd k1, zmm2, zmm3; vpmovm2q zmm20, k1", "62f1ed48c2cb1162e2fe4838e1", func(a *assembler) {
			a.operate(Less, 20, 2, register(3))
		}},
		{"vmovupd zmm24, [rax+8128]", "6261fd4810407f", func(a *assembler) { a.load(24, lanesAt(8128)) }},
		{"vmovupd [rax-8192], zmm7", "62f1fd48117880", func(a *assembler) { a.store(7, lanesAt(-8192)) }},
		{"vbroadcastsd zmm5, [rdx+1016]", "62f2fd48196a7f", func(a *assembler) { a.load(5, scalarAt(1016)) }},
		{"vmulpd zmm0, zmm1, [rdx-8]{1to8}", "62f1f5585942ff", func(a *assembler) { a.operate(Mul, 0, 1, operand{memory: scalarAt(-8)}) }},
	})
}

// The expected bytes are what GNU as makes of
//
//	movabs rax, 0x100000; movabs rdx, 0x200000; nop; mov ecx, 3
//	1: int3; add rax, 32; dec ecx; {disp32} jnz 1b; vzeroupper; ret
func TestLoop(t *testing.T) {
	const nop, int3 = 0x90, 0xCC
	const want = "48b8000010000000000048ba000020000000000090b903000000cc4883c020ffc90f85f3ffffffc5f877c3"
	a := newTestAssembler(widthAVX2)
	a.code = []byte{int3}
	if got := hex.EncodeToString(a.loop([]byte{nop}, 12)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// A base and a displacement must add up to the address, also once all the base registers are taken.
func TestAddressing(t *testing.T) {
	for name, width := range map[string]int{"avx2": widthAVX2, "avx512": widthAVX512} {
		t.Run(name, func(t *testing.T) {
			a := &assembler{width: width}
			for i := range 200 {
				l, operandSize := lanesAt(1000*i), int64(64)
				if i >= 150 {
					l, operandSize = scalarAt(1000*i), 8
				}
				mod, register, displacement := a.addressing(l)
				if mod == modDisp8 {
					displacement = int64(int8(displacement))
					if width == widthAVX512 {
						displacement *= operandSize
					}
				}
				b := a.bases[slices.Index(baseRegisters[:], register)]
				if b.address+uintptr(displacement) != l.address || b.advances != (l.kind == perLane) {
					t.Fatalf("%+v is addressed as %+v plus %d", l, b, displacement)
				}
			}
		})
	}
}

func TestEncodeFailsBeyondFourByteDisplacements(t *testing.T) {
	if ^uintptr(0)>>31 == 1 {
		t.Skip("addresses have only four bytes")
	}
	a := newTestAssembler(widthAVX2)
	a.load(0, location{lanesBase + 1<<31, perLane})
	if !a.failed {
		t.Errorf("encoded as %x", a.code)
	}
}
