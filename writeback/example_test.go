package writeback_test

import (
	"fmt"

	"github.com/commtag/commtag/writeback"
)

func ExampleOptions_Properties() {
	fmt.Println(writeback.Options{}.Properties())
	fmt.Println(writeback.Options{Community: "team"}.Properties())
	// Output:
	// community bridge bridgeTo
	// team teamBridge teamBridgeTo
}
