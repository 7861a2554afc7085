package hugepage

import "syscall"

// advise is only a hint, so its failure does not matter.
func advise(pages []byte) { _ = syscall.Madvise(pages, syscall.MADV_HUGEPAGE) }
