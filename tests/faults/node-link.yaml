directed: true
graph: {}
links:
- communication_time: 5
  source: 0
  target: 1
- communication_time: 6
  source: 1
  target: 2
multigraph: false
nodes:
- execution_time: 30
  id: 0
  period: 500
- execution_time: 40
  id: 1
- execution_time: 50
  id: 2
