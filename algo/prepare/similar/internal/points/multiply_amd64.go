package points

import "golang.org/x/sys/cpu"

func multiply(products []int32, x, values []int16) {
	if cpu.X86.HasAVX2 {
		multiplyAVX2(products, x, values)
	} else {
		multiplyPlainly(products, x, values)
	}
}

//go:noescape
func multiplyAVX2(products []int32, x, values []int16)
