# Steering and braking by wire on four ECUs, two buses and two power supplies. The figures are made up, and of a
# plausible size. The tasks and their WCETs come from a spreadsheet.
format: 1
name: by-wire chassis
time_unit: ms
period: 10
# Every part is tested at each start, and no drive is longer.
mission_time: 10 h

processors:
  - {name: front_a, failure_rate: 2000 FIT, permanent_rate: 150 FIT}
  - {name: rear_a, failure_rate: 2000 FIT, permanent_rate: 150 FIT}
  - {name: front_b, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
  - {name: rear_b, failure_rate: 1000 FIT, permanent_rate: 100 FIT}

links:
  - {name: flexray, connects: [front_a, rear_a, front_b, rear_b], bandwidth: 5 Mbit/s, failure_rate: 5000 FIT, permanent_rate: 50 FIT}
  - {name: can_fd, connects: [front_a, rear_a, front_b, rear_b], bandwidth: 1 Mbit/s, failure_rate: 5000 FIT, permanent_rate: 50 FIT}

common_causes:
  - {name: supply_a, takes: [front_a, rear_a], rate: 200 FIT}
  - {name: supply_b, takes: [front_b, rear_b], rate: 200 FIT}

tasks: vehicle.tasks.csv

edges:
  - {from: pedal, to: brake_demand, data: 16 B}
  - {from: steering_wheel, to: steering_demand, data: 16 B}
  - {from: wheel_speeds, to: vehicle_state, data: 32 B}
  - {from: inertial, to: vehicle_state, data: 48 B}
  - {from: wheel_speeds, to: anti_lock, data: 32 B}
  - {from: brake_demand, to: anti_lock, data: 16 B}
  - {from: vehicle_state, to: stability, data: 64 B}
  - {from: steering_demand, to: stability, data: 16 B}
  - {from: anti_lock, to: brake_split, data: 32 B}
  - {from: stability, to: brake_split, data: 32 B}
  - {from: stability, to: steering_rack, data: 16 B}
  - {from: brake_split, to: front_brakes, data: 16 B}
  - {from: brake_split, to: rear_brakes, data: 16 B}
  - {from: vehicle_state, to: recorder, data: 64 B}
  - {from: brake_demand, to: dashboard, data: 8 B}
