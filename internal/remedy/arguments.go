package remedy

import "fmt"

// About returns err with further arguments that its message does not show as such.
func About(err error, arguments ...any) error {
	return &message{"%[1]w", append([]any{err}, arguments...), fmt.Errorf("%w", err)}
}

// Arguments returns the arguments of type T that [Errorf] was given for err and its causes.
// So an error can say, apart from its words, which nodes or settings it is about.
func Arguments[T any](err error) []T {
	var found []T
	if m, ok := err.(*message); ok { //nolint:errorlint // each link of the chain is visited in turn
		for _, arg := range m.args {
			if x, ok := arg.(T); ok {
				found = append(found, x)
			}
		}
	}
	for _, cause := range causesOf(err) {
		found = append(found, Arguments[T](cause)...)
	}
	return found
}

// Settings returns the settings that err names, with or without a value.
func Settings(err error) []Setting {
	settings := Arguments[Setting](err)
	for _, a := range Arguments[Assignment](err) {
		settings = append(settings, a.Setting)
	}
	return settings
}

func causesOf(err error) []error {
	switch err := err.(type) { //nolint:errorlint // only this link of the chain is meant
	case interface{ Unwrap() error }:
		if cause := err.Unwrap(); cause != nil {
			return []error{cause}
		}
	case interface{ Unwrap() []error }:
		return err.Unwrap()
	}
	return nil
}
