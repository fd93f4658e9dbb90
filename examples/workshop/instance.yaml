# Three carts on a ROS map. Every point is in metres, in the map frame.
format: mrp-instance/1
name: workshop
map:
  file: map.yaml
  cell_size: 0.5
units: metres
workers:
  - name: bench-cart
    waypoints: [[3.75, 3.25], [3.75, 4.75], [0.75, 4.75], [0.75, 3.25]]
    capacity: 36
    move_cost: 1
  - name: rack-cart
    waypoints: [[3.75, 1.75], [0.75, 1.75], [0.75, 0.75], [3.75, 0.75]]
    capacity: 32
    move_cost: 1
  - name: press-cart
    waypoints: [[6.75, 3.25], [8.75, 3.25], [8.75, 4.75], [6.75, 4.75]]
    capacity: 45
    move_cost: 1.5
    reserve: 3
rechargers:
  - name: charger
    motion: diff-drive
charge_rate: 12
horizon: 50
