# Six workers circle the shelves of a warehouse; two rechargers share the middle aisles.
format: mrp-instance/1
name: warehouse
map:
  rows:
    - "......................."
    - "......................."
    - "..@@@....@@@@@....@@@.."
    - "......................."
    - "......................."
    - "......................."
    - "......................."
    - "..@@@....@@@@@....@@@.."
    - "..@@@....@@@@@....@@@.."
    - "......................."
    - "......................."
workers:
  - {name: w1, waypoints: [[5, 3], [1, 3], [1, 1], [5, 1]], capacity: 24, move_cost: 1}
  - {name: w2, waypoints: [[8, 3], [8, 1], [14, 1], [14, 3]], capacity: 20, move_cost: 1}
  - {name: w3, waypoints: [[17, 3], [17, 1], [21, 1], [21, 3]], capacity: 24, move_cost: 1}
  - {name: w4, waypoints: [[5, 6], [5, 9], [1, 9], [1, 6]], capacity: 20, move_cost: 1}
  - {name: w5, waypoints: [[14, 6], [14, 9], [8, 9], [8, 6]], capacity: 24, move_cost: 1}
  - {name: w6, waypoints: [[17, 6], [21, 6], [21, 9], [17, 9]], capacity: 20, move_cost: 1}
rechargers:
  - name: c1
  - name: c2
charge_rate: 10
horizon: 48
