# Bounds on single combinations of states.
name: Three lines, never far from independent

components: {A: 0.9, B: 0.8, C: 0.7}

system: atleast(2, A, B, C)

points:  # a rule may select with "at: {B: down}" or "where: A=down"
  - {min_ratio: 1/2, max_ratio: 2}  # every point, against its independent probability

expect: {min: 41/50, independent: 451/500, max: 951/1000}
