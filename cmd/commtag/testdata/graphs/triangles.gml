graph [
  comment "two triangles, listed out of order"
  directed 1
  node [ id 0 label "z" side "right" age 30 ]
  node [ id 1 label "a" side "left" age 41 ]
  node [ id 2 label "y" side "right" ]
  node [ id 3 label "b" side "left" ]
  node [ id 4 label "x" side "right" ]
  node [ id 5 label "c" side "left" ]
  edge [ source 1 target 3 since 2001 ]
  edge [ source 3 target 1 since 2002 ]
  edge [ source 3 target 5 ]
  edge [ source 5 target 1 ]
  edge [ source 0 target 2 ]
  edge [ source 2 target 4 ]
  edge [ source 4 target 0 ]
  edge [ source 4 target 4 ]
  edge [ source 5 target 4 ]
]
