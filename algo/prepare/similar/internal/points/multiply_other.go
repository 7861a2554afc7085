//go:build !amd64

package points

func multiply(products []int32, x, values []int16) { multiplyPlainly(products, x, values) }
