# Four ECUs on two supplies and two buses, for models that bring no platform with failure rates.
time_unit: us
mission_time: 10 h
processors:
  - {name: front1, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
  - {name: front2, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
  - {name: rear1, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
  - {name: rear2, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
links:
  - {name: busA, connects: [front1, front2, rear1, rear2], bandwidth: 10 Mbit/s, failure_rate: 2000 FIT, permanent_rate: 50 FIT}
  - {name: busB, connects: [front1, front2, rear1, rear2], bandwidth: 10 Mbit/s, failure_rate: 2000 FIT, permanent_rate: 50 FIT}
common_causes:
  - {name: front_supply, takes: [front1, front2], rate: 100 FIT}
  - {name: rear_supply, takes: [rear1, rear2], rate: 100 FIT}
