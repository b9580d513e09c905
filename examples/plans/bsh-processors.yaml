# Figure 19 of Girault and Kalla (2009): tasks on reliable processors have fewer replicas.
format: 1
analysis: schedule
models:
  - {generate: schedule, preset: bsh-6, tasks: 50, link-failure-rate: [1e-4, 5e-5, 1e-5], seed: {from: 1, to: 50}}
settings: {method: bsh, max-replicas: 6, max-failure-rate: 1e-5}
group_by: [link-failure-rate]
figures: [replicas_on_best_processors, replicas_on_worst_processors]
