package bdd

import (
	"syscall"
	"unsafe"
)

// hugePage is the usual size of Linux's large pages.
const hugePage = 2 << 20

// allocate returns n zero values, and asks for large pages if they fill some. A table is read all
// over, so with small pages much of its time goes to page faults and to looking up addresses.
func allocate[T any](n int) []T {
	values := make([]T, n)
	if size := n * int(unsafe.Sizeof(values[0])); size >= 2*hugePage {
		// This is advice: where the system declines it, the table is only slower.
		_ = syscall.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size), syscall.MADV_HUGEPAGE)
	}
	return values
}
