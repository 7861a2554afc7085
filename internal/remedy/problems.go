package remedy

import "errors"

// Problems gathers all that is wrong with some settings, so that the user learns of it at once.
type Problems []error

// Add adds errors, of which nil ones do not count.
func (p *Problems) Add(errs ...error) { *p = append(*p, errs...) }

// AddIf adds a problem, worded as by [Errorf], if wrong is set.
func (p *Problems) AddIf(wrong bool, format string, args ...any) {
	if wrong {
		p.Add(Errorf(format, args...))
	}
}

// Err joins the problems. It is nil if there are none.
func (p *Problems) Err() error { return errors.Join(*p...) }
