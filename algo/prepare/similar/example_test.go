package similar_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/commtag/commtag/algo/lasting"
	"github.com/commtag/commtag/algo/prepare/similar"
	"github.com/commtag/commtag/formats"
)

func Example() {
	const table = `id,title
1,The moons of Jupiter
2,Ice on the moons of Saturn
3,Tuning a violin
4,Tuning violin strings
`
	ctx, by := context.Background(), []string{"title"}
	g, info, err := formats.ReadGraph(ctx, strings.NewReader(table), formats.ReadOptions{SimilarBy: by})
	if err != nil {
		log.Fatal(err)
	}
	res, err := lasting.Run(ctx, lasting.Task{Graph: g, Values: info.NodeValues, Similar: similar.Options{By: by}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Similar.Attributes[0].Kind, res.Tags.Community)
	// Output: text [0 0 1 1]
}
