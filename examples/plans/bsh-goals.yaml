# Figures 14 to 18 of Girault and Kalla (2009): the rate reached and the replicas, by goal.
format: 1
analysis: schedule
models:
  - {generate: schedule, preset: [bsh-4, bsh-6], tasks: 50, seed: {from: 1, to: 50}}
settings:
  method: bsh
  max-replicas: 6
  max-failure-rate: [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7]
group_by: [preset, max-failure-rate]
figures: [failure_rate, mean_replicas, replica_spread]
