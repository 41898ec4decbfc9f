// Package outside holds the tests in which clasp, a pseudo-Boolean solver that shares no code with
// relbound, decides the formulas of `export --format opb`. The flag -corpus adds every tree of
// RELBOUND_CORPUS, which is slow. SCRAM is the like check on sequences and on modelled values.
package outside
