# Rare failures, of which only some may depend on each other.
name: Two pumps in one room, and a valve elsewhere

components:
  Pump1: {down: 2e-4}
  Pump2: {down: 3e-4}
  Valve: {down: 1e-6}

failure: Valve=down or (Pump1=down and Pump2=down)

dependent: [Pump1, Pump2]  # the valve is independent of both

expect: {min: 1e-6, independent: 1.05999994e-6, max: 2.009998e-4}
