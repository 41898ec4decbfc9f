# A network whose edges can fail.
name: The bridge

components: {e1: 0.9, e2: 0.8, e3: 0.7, e4: 0.85, e5: 0.75}

system:
  network:
    edges:  # each component joins two vertices while it is up
      e1: [s, a]
      e2: [s, b]
      e3: [a, b]
      e4: [a, t]
      e5: [b, t]
    terminals: [s, t]  # or: all
    directed: false

expect: {min: 3/4, independent: 37283/40000, max: 1}
