//go:build !linux

package bdd

// allocate returns n zero values.
func allocate[T any](n int) []T { return make([]T, n) }
