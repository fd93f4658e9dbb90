# Loops that cross, costs per move, and two unlike rechargers, one with primitives of its own.
format: mrp-instance/1
name: crossing
map:
  rows:
    - "@@......@@"
    - "@@..@...@@"
    - ".........."
    - "..@.@..@.."
    - ".........."
    - "@@......@@"
workers:
  - name: tugger
    waypoints: [[1, 2], [6, 2], [6, 4], [1, 4]]
    capacity: 18
    move_cost: 1
    reserve: 2
  - name: picker
    # [5, 0] stands twice: the pick is a working step on the spot.
    loop: [[3, 0], [4, 0], [5, 0], [5, 0], [5, 1], [5, 2], [4, 2], [3, 2], [3, 1]]
    move_cost: [0.5, 0.5, 2, 1, 1, 1, 1, 1, 0.5]
    capacity: 12.5
  - name: drone
    # It flies over the shelf, so a move sweeps its two ends only.
    loop: [[8, 2], [6, 3], [8, 4], [9, 3]]
    sweep: ends
    move_cost: 3/2
    capacity: 12
rechargers:
  - name: cart
    motion: diff-drive
    ports: 2
  - name: shuttle
    # It runs east and west only, and can wait only when it has braked.
    motion:
      rest: [stop]
      primitives:
        - {name: east, from: stop, to: stop, move: [1, 0], cost: 1}
        - {name: west, from: stop, to: stop, move: [-1, 0], cost: 1}
        - {name: launch-east, from: stop, to: fast-east, move: [1, 0], cost: 1.5}
        - {name: launch-west, from: stop, to: fast-west, move: [-1, 0], cost: 1.5}
        - {name: cruise, from: fast-east, to: fast-east, move: [2, 0], cost: 0.5}
        - {name: cruise, from: fast-west, to: fast-west, move: [-2, 0], cost: 0.5}
        - {name: brake, from: fast-east, to: stop, move: [1, 0], cost: 0.5}
        - {name: brake, from: fast-west, to: stop, move: [-1, 0], cost: 0.5}
starts: [[2, 0], [7, 0], [0, 3], [2, 5], [7, 5]]
charge_rate: 6
horizon: 30
