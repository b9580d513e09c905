# Tables 2 and 3 of Girault and Kalla (2009): what routers cost, and the replicas, by link failure rate.
# Each job also bounds the failure of a schedule without routers, so the plan takes minutes.
format: 1
analysis: schedule
models:
  - {generate: schedule, preset: [bsh-4, bsh-6], tasks: 50, link-failure-rate: [1e-3, 1e-4, 1e-5], seed: {from: 1, to: 50}}
settings:
  method: bsh
  max-replicas: 6
  no-routing: true
  max-failure-rate: [1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7]
group_by: [preset, link-failure-rate]
figures: [routing_overhead_percent, mean_replicas]
