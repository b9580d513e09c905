# Experiment 3 of Xie et al. (2018): cost by the number of tasks.
format: 1
analysis: asil
models:
  - {generate: asil, tasks: [20, 30, 40, 50, 60, 70, 80, 90, 100], seed: {from: 1, to: 10}}
settings: {method: [mdc, mdcrg, exact], reliability: 0.9}
group_by: [method, tasks]
figures: [cost, reliability_reached]
