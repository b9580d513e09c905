# Experiments 1 and 2 of Xie et al. (2018): cost by reliability goal. The paper does not give the data
# of its function of 31 tasks, so one is drawn from the same ranges.
format: 1
analysis: asil
models:
  - {generate: asil, tasks: [31, 50, 100], seed: 1}
settings:
  method: [mdc, mdcrg, exact]
  reliability: [0.9, 0.91, 0.92, 0.93, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.999999]
group_by: [tasks, method, reliability]
figures: [cost, reliability_reached]
