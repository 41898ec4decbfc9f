name: Cooling loop
time: 8760 # hours
components:
  pump1: {weibull: {shape: 2, scale: 40000}}
  pump2: {weibull: {shape: 2, scale: 40000}}
  controller: {exponential: {rate: 2e-6}}
  filter: {uniform: {from: 8000, to: 108000}}
system: (pump1 or pump2) and controller and filter
