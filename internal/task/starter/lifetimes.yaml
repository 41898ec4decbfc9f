# Lifetime distributions and a mission time.
name: Two pumps and a battery

time: 1000  # --time overrides it

components:
  Main: {exponential: {rate: 1e-4}}
  Spare: {weibull: {shape: 2, scale: 3000}}
  Battery: {uniform: {from: 0, to: 4000}}

# A bare name means that the unit outlives the mission.
system: (Main or Spare) and Battery > 200

expect: {max: 19/20}
