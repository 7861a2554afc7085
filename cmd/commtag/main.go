// Commtag finds communities and bridge nodes in a graph file or in Neo4j, and
// stores them on the nodes. Run "commtag --help" for its commands.
package main

import (
	"os"

	"github.com/commtag/commtag/cmd/internal/job/exit"
	"github.com/commtag/commtag/cmd/internal/job/garbage"
)

//go:generate go test -run IsCurrent -update

func main() {
	garbage.Pace()
	os.Exit(exit.Code(execute(os.Args[1:])))
}
