# The longitudinal flight controller of the ROSACE case study, with the periods and WCETs of
# OpenAADL/AADLib. The platform, the failure rates and the limits on the chains are ours.
name: ROSACE
time_unit: ms
mission_time: 10 h
processors:
  - {name: left1, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
  - {name: left2, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
  - {name: right1, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
  - {name: right2, failure_rate: 1000 FIT, permanent_rate: 100 FIT}
links:
  - {name: busA, connects: [left1, left2, right1, right2], failure_rate: 2000 FIT, permanent_rate: 50 FIT}
  - {name: busB, connects: [left1, left2, right1, right2], failure_rate: 2000 FIT, permanent_rate: 50 FIT}
common_causes:
  - {name: left_supply, takes: [left1, left2], rate: 100 FIT}
  - {name: right_supply, takes: [right1, right2], rate: 100 FIT}
tasks:
  - {name: engine, wcet: 0.1, period: 5}
  - {name: elevator, wcet: 0.1, period: 5}
  - {name: dynamics, wcet: 0.2, period: 5}
  - {name: h_filter, wcet: 0.1, period: 10}
  - {name: az_filter, wcet: 0.1, period: 10}
  - {name: Vz_filter, wcet: 0.1, period: 10}
  - {name: q_filter, wcet: 0.1, period: 10}
  - {name: Va_filter, wcet: 0.1, period: 10}
  - {name: altitude_hold, wcet: 0.1, period: 20}
  - {name: Vz_control, wcet: 0.1, period: 20}
  - {name: Va_control, wcet: 0.1, period: 20}
# An edge between different periods is sampled. The loop closes through the engine and the elevator.
edges:
  - {from: engine, to: dynamics, time: 0.02}
  - {from: elevator, to: dynamics, time: 0.02}
  - {from: dynamics, to: h_filter, time: 0.02}
  - {from: dynamics, to: az_filter, time: 0.02}
  - {from: dynamics, to: Vz_filter, time: 0.02}
  - {from: dynamics, to: q_filter, time: 0.02}
  - {from: dynamics, to: Va_filter, time: 0.02}
  - {from: h_filter, to: altitude_hold, time: 0.02}
  - {from: altitude_hold, to: Vz_control, time: 0.02}
  - {from: az_filter, to: Vz_control, time: 0.02}
  - {from: Vz_filter, to: Vz_control, time: 0.02}
  - {from: q_filter, to: Vz_control, time: 0.02}
  - {from: Vz_filter, to: Va_control, time: 0.02}
  - {from: q_filter, to: Va_control, time: 0.02}
  - {from: Va_filter, to: Va_control, time: 0.02}
  - {from: Vz_control, to: elevator, time: 0.02}
  - {from: Va_control, to: engine, time: 0.02}
chains:
  - {name: altitude, tasks: [h_filter, altitude_hold, Vz_control, elevator], max_latency: 60}
  - {name: airspeed, tasks: [Va_filter, Va_control, engine], max_latency: 40}
