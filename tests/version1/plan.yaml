version: 1
name: "a \"first\" plan"
start: [[0, 0], [1, 0], [2, 0], [3, 0, E]]
target: line
steps:
  - expand: [{id: 1, dir: NW, carry: [2]}]
  - release: [[0, 1t], [1h, 2]]
    contract: [1]
  - refused: "triangle does not fit: its legs run NE and NE, which must be 120 degrees apart"
    release: [[0, 0]]
spans:
  - {name: "shear", detail: "E to NE", rounds: [1, 2], points: [0, 2], amoebots: [0, 1, 2]}
  - {name: "turn", rounds: [3, 3]}
  - {name: "triangle", parent: 1, rounds: [3, 3], amoebots: [0, 1, 2]}
