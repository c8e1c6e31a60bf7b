# The ground state of helium on a line, whose energy is −2.238258. For the triplet it is −1.816070.
equation:
  kind: many-body
  electrons: 2
  nuclei: [{ charge: 2, position: 0 }]
  symmetry: singlet
domain:
  x: { from: -10, to: 10, cells: 100 }
groundState: {}
