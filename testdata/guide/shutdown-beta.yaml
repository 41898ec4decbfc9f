name: High-pressure shutdown
components:          # probability of failure on demand
  PT1: {down: 0.004} # three pressure transmitters
  PT2: {down: 0.004}
  PT3: {down: 0.004}
  PLC: {down: 5e-5}  # the logic solver
  XV1: {down: 0.008} # two shutdown valves
  XV2: {down: 0.008}
failure: not (atleast(2, PT1, PT2, PT3) and PLC and (XV1 or XV2))
target: 1e-3
dependent:
  transmitters: [PT1, PT2, PT3]
  valves: [XV1, XV2]
beta: 0.05
