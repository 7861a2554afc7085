package connector_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/commtag/commtag/connector"
)

func ExampleDB_Pull() {
	ctx := context.Background()
	db, err := connector.Open(ctx, connector.Config{URI: os.Getenv("NEO4J_URI"), Password: os.Getenv("NEO4J_PASSWORD")})
	if err != nil {
		log.Fatal(err)
	}
	defer db.Close()

	adults := connector.Selection{
		Labels: []string{"Person"},
		Where:  "n.age >= $minAge",
		Params: map[string]any{"minAge": 18},
		Key:    "id",
	}
	pulled, err := db.Pull(ctx, adults, connector.PullOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(pulled.Graph.Order(), "nodes,", pulled.Graph.Size(), "edges")
}

func ExampleQuote() {
	fmt.Println("MATCH (n:" + connector.Quote("Café `Noir`") + ") RETURN n")
	// Output: MATCH (n:`Café ``Noir```) RETURN n
}
