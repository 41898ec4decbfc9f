// Package packing bounds the probability of one event from marginals alone, on lattices of any size.
package packing
