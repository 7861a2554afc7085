package prepare_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/commtag/commtag/algo/prepare"
	"github.com/commtag/commtag/formats"
)

func ExampleLinks() {
	const orders = `customer,product,at
ann,tea,2026-03-31
bob,tea,2026-03-31
bob,wool,2026-03-01
cy,wool,2026-03-31
`
	ctx := context.Background()
	g, info, err := formats.ReadGraph(ctx, strings.NewReader(orders), formats.ReadOptions{Via: []string{"*"}, Time: "at"})
	if err != nil {
		log.Fatal(err)
	}
	g, report, err := prepare.Links(ctx, g, info.EdgeTable, prepare.Options{HalfLife: 30 * 24 * time.Hour})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Order(), "customers share", report.ThingsUsed, "products")
	fmt.Println(g.Key(1), g.Weights(1))
	// Output:
	// 3 customers share 2 products
	// bob [1 0.5]
}
