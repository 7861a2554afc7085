package bolt

// ListOf returns the elements of a value from the driver, if it is a list of T.
func ListOf[T any](value any) ([]T, bool) {
	elements, ok := value.([]any)
	list := make([]T, len(elements))
	for i, element := range elements {
		if list[i], ok = element.(T); !ok {
			return nil, false
		}
	}
	return list, ok
}

// Unbox converts a list that one of our own statements returned.
func Unbox[T any](value any) []T {
	boxed, _ := value.([]any)
	list := make([]T, len(boxed))
	for i, x := range boxed {
		list[i] = x.(T)
	}
	return list
}
