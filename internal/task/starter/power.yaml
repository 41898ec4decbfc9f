# The simplest model: probabilities, and when the system works.
name: Two of three transmission lines

components:  # P(up), read exactly; 1/3, 1e-5 and 5% are numbers too
  A: 0.9
  B: 0.8
  C: 0.7

system: atleast(2, A, B, C)  # also: and, or, not, series(...), parallel(...)

# Only "relbound test" reads this; "relbound test --update" rewrites it.
expect: {min: 7/10, independent: 451/500, max: 1}
