# Facts that narrow the bounds.
name: Three lines, with a joint and a conditional probability

components: {A: 0.9, B: 0.8, C: 0.7}

system: atleast(2, A, B, C)

known:  # also: uncorrelated(A, C) and positive(A, B, C)
  - P(A=down and B=down) = 0.03
  - P(C=down | B=down) <= 0.5

expect: {min: 4/5, independent: 451/500, max: 97/100}
