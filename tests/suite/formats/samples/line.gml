Creator "certiopt"
graph [
  # An edge may come before its nodes.
  edge [ source 0 target 1 capacity 2.5 ]
  node [ id 0 label "M&#252;nchen" graphics [ x 1 label "]" ] ]
  node [ id 1 label "New York" weight 3 ]
  node [ id 2 label "Ulm" ]
  edge [ source 1 target 2 ]
]
