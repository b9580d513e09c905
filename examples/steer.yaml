# A small steering function on three ECUs and two buses. All figures are illustrative.
format: 1
name: steer
time_unit: ms
period: 10
mission_time: 10 h
processors:
  - {name: A, failure_rate: 2000 FIT, permanent_rate: 200 FIT}
  - {name: B, failure_rate: 2000 FIT, permanent_rate: 200 FIT}
  - {name: C, failure_rate: 5000 FIT, permanent_rate: 500 FIT}
links:
  - {name: can1, connects: [A, B, C], failure_rate: 10000 FIT, permanent_rate: 100 FIT}
  - {name: can2, connects: [A, B, C], failure_rate: 10000 FIT, permanent_rate: 100 FIT}
common_causes:
  - {name: supply, rate: 50 FIT, takes: [A, C]}
tasks:
  - {name: sense, wcet: {A: 1, B: 1}}
  - {name: control, wcet: {A: 4, B: 4, C: 2}}
  - {name: act, wcet: {A: 1, B: 1}}
  - {name: log, wcet: {C: 1}, safety_related: false}
edges:
  - {from: sense, to: control, time: 0.5}
  - {from: control, to: act, time: 0.25}
  - {from: control, to: log, time: 0.25}
