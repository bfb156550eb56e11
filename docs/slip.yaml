version: 1
name: "holes and branches"
start: [
  [-3, 6], [0, 6], [1, 6], [2, 6], [-2, 5], [0, 5], [3, 5], [5, 5],
  [-3, 4], [-2, 4], [-1, 4], [0, 4], [1, 4], [3, 4], [4, 4], [5, 4],
  [-1, 3], [2, 3], [3, 3], [6, 3], [-1, 2], [1, 2], [2, 2], [4, 2],
  [6, 2], [7, 2], [0, 1], [1, 1], [3, 1], [5, 1], [8, 1], [0, 0],
  [4, 0], [5, 0], [6, 0], [7, 0]]
target: line
steps:
  - expand: [{id: 0, dir: SW}, {id: 2, dir: SW}, {id: 3, dir: SW}]
    anchor: 31
  - release: [[8, 9], [0t, 4], [27, 26], [21, 22], [12, 5], [12, 11], [12, 17], [2t, 3t], [2t, 1], [2t, 3h], [22, 21], [22, 28], [17, 18], [17, 12], [3t, 2t], [3t, 6]]
    contract: [0, 2, 3]
    anchor: 31
spans:
  - {name: "my-comb", rounds: [1, 2]}
  - {name: "reach", parent: 0, rounds: [1, 1], amoebots: [0, 2, 3]}
  - {name: "fall", parent: 0, rounds: [2, 2], amoebots: [0, 2, 3, 12, 17, 18, 21, 22, 28]}
variables:
  - {at: 0, name: "row", value: 6}
  - {at: 0, name: "role", values: {8: "rider", 0: "foot", 27: "rider", 21: "rider", 12: "rider", 2: "foot", 22: "rider", 17: "rider", 3: "foot"}}
