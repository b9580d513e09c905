# Tables II and III of Ramezani et al. (2017): the MTTF gained in the time of the basic schedule, by
# task size and by task duration.
format: 1
analysis: fpga
models:
  - {generate: fpga, tasks: 10, clbs: [50, 100, 200, 500, 1000, 1500], seed: {from: 1, to: 100}}
  - {generate: fpga, tasks: 10, wcet: [50, 100, 200, 300, 400, 500], seed: {from: 1, to: 100}}
settings:
  prefetch: [false, true]
group_by: [clbs, wcet, prefetch]
figures: [basic_mttf, mttf_in_basic_time, mttf_gain_percent]
