package simd

// An opcode selects a kernel in assembly. The opcode inGo marks an instruction that the interpreter leaves to Go.
type opcode int

// An instruction is a kernel with its operands. The assembly depends on the order of the fields, which gen/main.go repeats.
type instruction struct {
	opcode       opcode
	dst, a, b, c *float64 // the first elements of the result and the operands
	n            int      // elements in a row
	rows         int
	inner        int // terms in each sum of a matrix product
	stride       int // elements from one row of b to the next
	// run executes this instruction, and may go on with the n-1 after it. It returns how many of the n are left.
	run func(first *instruction, n int) (left int)
}

// Code is a sequence of instructions bound to their memory.
type Code []instruction

// Run executes the instructions in order.
func (c Code) Run() {
	for left := len(c); left > 0; {
		next := &c[len(c)-left]
		left = next.run(next, left)
	}
}

// bind completes an instruction with a kernel: the one in assembly if there is one, and otherwise the plain one.
func (s *Set) bind(in instruction, kernel opcode, plainKernel func(*instruction)) Code {
	if s.IsVector() && kernel != inGo {
		in.opcode = kernel
		in.run = s.interpreter
		return Code{in}
	}
	in.opcode = inGo
	in.run = func(in *instruction, n int) int {
		plainKernel(in)
		return n - 1
	}
	return Code{in}
}

// Call binds a Go function, for work that no kernel does.
func Call(f func()) Code {
	return plain.bind(instruction{}, inGo, func(*instruction) { f() })
}
