# Components with several states, and a named event.
name: Three diodes in parallel

components:  # one state may take the rest
  D1: {correct: rest, open: 0.1, short: 0.2}
  D2: {correct: rest, open: 0.1, short: 0.2}
  D3: {correct: rest, open: 0.1, short: 0.2}

events:
  shorted: D1=short or D2=short or D3=short

system: not shorted and (D1=correct or D2=correct or D3=correct)

expect: {min: 3/10, independent: 511/1000, max: 4/5}
