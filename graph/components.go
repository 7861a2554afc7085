package graph

import "slices"

// Components returns each node's connected component and the number of
// components. They are numbered from 0 in the order of their first nodes.
func (g *Graph) Components() (component []int32, count int) {
	component = slices.Repeat([]int32{-1}, g.Order())
	var stack []int32
	for first := range component {
		if component[first] >= 0 {
			continue
		}
		component[first] = int32(count)
		for stack = append(stack, int32(first)); len(stack) > 0; {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, w := range g.Neighbors(int(v)) {
				if component[w] < 0 {
					component[w] = int32(count)
					stack = append(stack, w)
				}
			}
		}
		count++
	}
	return component, count
}
