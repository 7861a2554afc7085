package encode

import (
	"context"
	"math"

	"github.com/commtag/commtag/algo/prepare/similar/internal/points"
	"github.com/commtag/commtag/internal/collect/parallel"
)

// A quad is one place of four vectors. Multiplying four at once reads the matrix a quarter as often.
type quad [4]float64

func (q *quad) add(factor float64, x *quad) {
	q[0] += float64(factor * x[0])
	q[1] += float64(factor * x[1])
	q[2] += float64(factor * x[2])
	q[3] += float64(factor * x[3])
}

// principal returns width orthonormal vectors that nearly span the leading eigenvectors of a
// symmetric matrix, which multiply applies. The matrix has a row for each of the keys.
//
// This is the range finder of a randomised SVD. The rotation to the eigenvectors themselves is left out:
// it changes no cosine, and would turn the basis at will wherever two eigenvalues are close.
func principal(ctx context.Context, threads int, keys []uint64, width int, multiply func(product, x []quad)) [][]float64 {
	const rounds = 6
	basis := make([][]float64, min(width, len(keys)))
	for j := range basis {
		basis[j] = make([]float64, len(keys))
	}
	if len(keys) <= width {
		for j := range basis {
			basis[j][j] = 1
		}
		return basis
	}
	for j := range basis {
		for i, key := range keys {
			basis[j][i] = float64(int32(points.Mix(key + uint64(j))))
		}
	}
	for range rounds {
		parallel.Each(ctx, threads, (width+3)/4, func(_, task int) {
			four := basis[4*task : min(4*task+4, width)]
			x, product := make([]quad, len(keys)), make([]quad, len(keys))
			for j, vector := range four {
				for i, value := range vector {
					x[i][j] = value
				}
			}
			multiply(product, x)
			for j, vector := range four {
				for i := range vector {
					vector[i] = product[i][j]
				}
			}
		})
		orthonormalize(basis)
	}
	return basis
}

// orthonormalize is modified Gram-Schmidt. A vector that depends on the earlier ones becomes zero.
func orthonormalize(basis [][]float64) {
	const dependent = 1e-18
	for j, vector := range basis {
		before := dot(vector, vector)
		for _, earlier := range basis[:j] {
			shared := dot(vector, earlier)
			for i, x := range earlier {
				vector[i] -= float64(shared * x)
			}
		}
		scale := 0.0
		if after := dot(vector, vector); after > before*dependent {
			scale = 1 / math.Sqrt(after)
		}
		for i := range vector {
			vector[i] *= scale
		}
	}
}

func dot(x, y []float64) (sum float64) {
	for i, value := range x {
		sum += float64(value * y[i])
	}
	return sum
}
