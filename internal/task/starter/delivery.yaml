# An expected value in place of a probability.
name: Megawatts delivered by three lines

components: {A: 0.9, B: 0.8, C: 0.7}

value:  # the terms that hold add up
  - when: atleast(1, A, B, C)
    gives: 40
  - when: atleast(2, A, B, C)
    gives: 60

expect: {min: 82, independent: 2347/25, max: 100}
