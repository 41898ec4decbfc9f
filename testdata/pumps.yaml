# Too large to enumerate: 2^28 points.
name: Fourteen stations, each with a pump and a spare
components:
  P1: {down: 0.01}
  S1: {down: 0.02}
  P2: {down: 0.01}
  S2: {down: 0.02}
  P3: {down: 0.01}
  S3: {down: 0.02}
  P4: {down: 0.01}
  S4: {down: 0.02}
  P5: {down: 0.01}
  S5: {down: 0.02}
  P6: {down: 0.01}
  S6: {down: 0.02}
  P7: {down: 0.01}
  S7: {down: 0.02}
  P8: {down: 0.01}
  S8: {down: 0.02}
  P9: {down: 0.01}
  S9: {down: 0.02}
  P10: {down: 0.01}
  S10: {down: 0.02}
  P11: {down: 0.01}
  S11: {down: 0.02}
  P12: {down: 0.01}
  S12: {down: 0.02}
  P13: {down: 0.01}
  S13: {down: 0.02}
  P14: {down: 0.01}
  S14: {down: 0.02}
events:
  north: not (P1 or S1) or not (P2 or S2) or not (P3 or S3)
  south: >
    not (P4 or S4) or not (P5 or S5) or not (P6 or S6) or not (P7 or S7) or
    not (P8 or S8) or not (P9 or S9) or not (P10 or S10) or not (P11 or S11) or
    not (P12 or S12) or not (P13 or S13) or not (P14 or S14)
failure: north or south
known:
  - P(P1=down and S1=down) = 0.001
  - uncorrelated(P2, S2)
  - P(S3=down | P3=down) <= 0.1
  - P(south) <= 0.005
expect: {min: 1/1000, max: 9/1250}
