# Thirty tasks of a car's chassis, powertrain and assistance functions. The model is illustrative:
# its times, costs (in thousands of euros), rates and ASILs are invented, and describe no real car.
format: 1
name: car functions (illustrative)
time_unit: ms
processors:
  - {name: chassis_front, failure_rate: 3000 FIT, speed: 1}
  - {name: chassis_rear, failure_rate: 3000 FIT, speed: 1}
  - {name: powertrain, failure_rate: 5000 FIT, speed: 1.2}
  - {name: driver_assist, failure_rate: 20000 FIT, speed: 2.5}
  - {name: gateway, failure_rate: 8000 FIT, speed: 1.5}
  - {name: safety, failure_rate: 1000 FIT, speed: 0.8}
tasks:
  # Sensing
  - name: wheel_speed_front
    asil: D
    levels:
      A: {cost: 7.7, wcet: {chassis_front: 0.3, chassis_rear: 0.3, safety: 0.37}}
      B: {cost: 12.0, wcet: {chassis_front: 0.35, chassis_rear: 0.35, safety: 0.44}}
      C: {cost: 18.2, wcet: {chassis_front: 0.41, chassis_rear: 0.41, safety: 0.51}}
      D: {cost: 23.1, wcet: {chassis_front: 0.46, chassis_rear: 0.46, safety: 0.57}}
  - name: wheel_speed_rear
    asil: D
    levels:
      A: {cost: 7.7, wcet: {chassis_front: 0.3, chassis_rear: 0.3, safety: 0.37}}
      B: {cost: 12.8, wcet: {chassis_front: 0.35, chassis_rear: 0.35, safety: 0.44}}
      C: {cost: 20.4, wcet: {chassis_front: 0.41, chassis_rear: 0.41, safety: 0.51}}
      D: {cost: 25.5, wcet: {chassis_front: 0.46, chassis_rear: 0.46, safety: 0.57}}
  - name: steering_angle
    asil: D
    levels:
      A: {cost: 7.5, wcet: 0.25}
      B: {cost: 12.3, wcet: 0.29}
      C: {cost: 17.7, wcet: 0.34}
      D: {cost: 24.2, wcet: 0.39}
  - name: yaw_rate
    asil: C
    levels:
      A: {cost: 6.6, wcet: 0.3}
      B: {cost: 10.7, wcet: 0.35}
      C: {cost: 16.0, wcet: 0.41}
  - name: brake_pedal
    asil: D
    levels:
      A: {cost: 8.0, wcet: 0.2}
      B: {cost: 11.3, wcet: 0.24}
      C: {cost: 18.6, wcet: 0.27}
      D: {cost: 21.8, wcet: 0.31}
  - name: accelerator_pedal
    asil: C
    levels:
      A: {cost: 6.5, wcet: 0.2}
      B: {cost: 9.8, wcet: 0.24}
      C: {cost: 16.8, wcet: 0.27}
  - name: radar_objects
    asil: B
    levels:
      A: {cost: 15.8, wcet: {driver_assist: 0.96, gateway: 1.6}}
      B: {cost: 27.7, wcet: {driver_assist: 1.13, gateway: 1.89}}
  - name: camera_lanes
    asil: B
    levels:
      A: {cost: 21.8, wcet: {driver_assist: 1.28, gateway: 2.13}}
      B: {cost: 37.6, wcet: {driver_assist: 1.51, gateway: 2.52}}
  # Estimation
  - name: vehicle_speed
    asil: D
    levels:
      A: {cost: 8.3, wcet: 0.5}
      B: {cost: 12.0, wcet: 0.59}
      C: {cost: 19.9, wcet: 0.68}
      D: {cost: 25.0, wcet: 0.77}
  - name: side_slip
    asil: C
    levels:
      A: {cost: 13.2, wcet: 1.1}
      B: {cost: 18.6, wcet: 1.3}
      C: {cost: 27.9, wcet: 1.5}
  - name: road_friction
    asil: B
    levels:
      A: {cost: 10.8, wcet: 1.4}
      B: {cost: 16.6, wcet: 1.65}
  - name: object_fusion
    asil: B
    levels:
      A: {cost: 19.2, wcet: {driver_assist: 1.12, gateway: 1.87, safety: 3.5}}
      B: {cost: 27.0, wcet: {driver_assist: 1.32, gateway: 2.2, safety: 4.12}}
  - name: driver_intent
    asil: C
    levels:
      A: {cost: 8.8, wcet: 0.6}
      B: {cost: 13.5, wcet: 0.71}
      C: {cost: 21.8, wcet: 0.82}
  # Control
  - name: anti_lock
    asil: D
    levels:
      A: {cost: 11.1, wcet: 1.2}
      B: {cost: 17.6, wcet: 1.42}
      C: {cost: 27.1, wcet: 1.63}
      D: {cost: 31.8, wcet: 1.85}
  - name: stability_control
    asil: D
    levels:
      A: {cost: 14.7, wcet: 1.8}
      B: {cost: 25.6, wcet: 2.12}
      C: {cost: 38.6, wcet: 2.45}
      D: {cost: 44.0, wcet: 2.77}
  - name: traction_control
    asil: C
    levels:
      A: {cost: 10.7, wcet: 0.9}
      B: {cost: 17.1, wcet: 1.06}
      C: {cost: 23.1, wcet: 1.22}
  - name: emergency_braking
    asil: C
    levels:
      A: {cost: 10.1, wcet: 1.3}
      B: {cost: 17.6, wcet: 1.53}
      C: {cost: 23.2, wcet: 1.77}
  - name: cruise_control
    asil: B
    levels:
      A: {cost: 12.1, wcet: 1.0}
      B: {cost: 18.8, wcet: 1.18}
  - name: lane_keeping
    asil: B
    levels:
      A: {cost: 12.2, wcet: 1.5}
      B: {cost: 19.5, wcet: 1.77}
  - name: steering_assist
    asil: D
    levels:
      A: {cost: 10.1, wcet: 0.9}
      B: {cost: 17.4, wcet: 1.06}
      C: {cost: 26.0, wcet: 1.22}
      D: {cost: 34.3, wcet: 1.39}
  - name: torque_demand
    asil: C
    levels:
      A: {cost: 8.1, wcet: 0.7}
      B: {cost: 11.0, wcet: 0.83}
      C: {cost: 17.0, wcet: 0.95}
  - name: gear_selection
    asil: A
    levels:
      A: {cost: 9.4, wcet: 0.6}
  - name: damping
    asil: A
    levels:
      A: {cost: 9.6, wcet: 0.8}
  - name: brake_arbitration
    asil: D
    levels:
      A: {cost: 7.9, wcet: 0.5}
      B: {cost: 12.2, wcet: 0.59}
      C: {cost: 17.7, wcet: 0.68}
      D: {cost: 22.7, wcet: 0.77}
  # Actuation and display
  - name: brake_actuators
    severity: S3
    exposure: E4
    controllability: C3
    levels:
      A: {cost: 6.6, wcet: {chassis_front: 0.4, chassis_rear: 0.4, safety: 0.5, powertrain: 0.33}}
      B: {cost: 10.7, wcet: {chassis_front: 0.47, chassis_rear: 0.47, safety: 0.59, powertrain: 0.39}}
      C: {cost: 13.9, wcet: {chassis_front: 0.54, chassis_rear: 0.54, safety: 0.68, powertrain: 0.45}}
      D: {cost: 17.8, wcet: {chassis_front: 0.62, chassis_rear: 0.62, safety: 0.77, powertrain: 0.52}}
  - name: steering_motor
    asil: D
    levels:
      A: {cost: 9.0, wcet: 0.4}
      B: {cost: 13.7, wcet: 0.47}
      C: {cost: 19.8, wcet: 0.54}
      D: {cost: 27.4, wcet: 0.62}
  - name: engine_torque
    asil: C
    levels:
      A: {cost: 8.9, wcet: {powertrain: 0.42, safety: 0.62, gateway: 0.33}}
      B: {cost: 13.8, wcet: {powertrain: 0.49, safety: 0.74, gateway: 0.39}}
      C: {cost: 19.2, wcet: {powertrain: 0.57, safety: 0.85, gateway: 0.45}}
  - name: brake_lights
    asil: B
    levels:
      A: {cost: 6.9, wcet: 0.15}
      B: {cost: 11.6, wcet: 0.18}
  - name: warning_display
    asil: A
    levels:
      A: {cost: 8.5, wcet: 0.5}
  - name: trip_recorder
    asil: QM
    levels:
      QM: {cost: 10.4, wcet: {gateway: 0.47, driver_assist: 0.28}}
edges:
  - {from: wheel_speed_front, to: vehicle_speed, time: 0.27}
  - {from: wheel_speed_front, to: anti_lock, time: 0.2}
  - {from: wheel_speed_rear, to: vehicle_speed, time: 0.13}
  - {from: wheel_speed_rear, to: anti_lock, time: 0.13}
  - {from: steering_angle, to: side_slip, time: 0.2}
  - {from: steering_angle, to: steering_assist, time: 0.2}
  - {from: yaw_rate, to: side_slip, time: 0.13}
  - {from: brake_pedal, to: driver_intent, time: 0.13}
  - {from: brake_pedal, to: brake_arbitration, time: 0.2}
  - {from: accelerator_pedal, to: driver_intent, time: 0.2}
  - {from: radar_objects, to: object_fusion, time: 0.13}
  - {from: camera_lanes, to: object_fusion, time: 0.2}
  - {from: camera_lanes, to: lane_keeping, time: 0.27}
  - {from: vehicle_speed, to: side_slip, time: 0.13}
  - {from: vehicle_speed, to: road_friction, time: 0.27}
  - {from: vehicle_speed, to: cruise_control, time: 0.2}
  - {from: vehicle_speed, to: gear_selection, time: 0.2}
  - {from: vehicle_speed, to: trip_recorder, time: 0.27}
  - {from: side_slip, to: stability_control, time: 0.27}
  - {from: side_slip, to: damping, time: 0.2}
  - {from: road_friction, to: traction_control, time: 0.2}
  - {from: object_fusion, to: emergency_braking, time: 0.2}
  - {from: object_fusion, to: cruise_control, time: 0.2}
  - {from: driver_intent, to: torque_demand, time: 0.2}
  - {from: anti_lock, to: brake_arbitration, time: 0.2}
  - {from: stability_control, to: brake_arbitration, time: 0.13}
  - {from: stability_control, to: warning_display, time: 0.13}
  - {from: traction_control, to: torque_demand, time: 0.2}
  - {from: emergency_braking, to: brake_arbitration, time: 0.27}
  - {from: emergency_braking, to: warning_display, time: 0.13}
  - {from: cruise_control, to: torque_demand, time: 0.27}
  - {from: lane_keeping, to: steering_assist, time: 0.2}
  - {from: steering_assist, to: steering_motor, time: 0.2}
  - {from: torque_demand, to: engine_torque, time: 0.13}
  - {from: gear_selection, to: engine_torque, time: 0.13}
  - {from: brake_arbitration, to: brake_actuators, time: 0.2}
  - {from: brake_arbitration, to: brake_lights, time: 0.2}
