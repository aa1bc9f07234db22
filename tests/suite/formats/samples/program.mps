NAME demo
OBJSENSE
 MAX
ROWS
 N obj
 L a
 G b
COLUMNS
 M 'MARKER' 'INTORG'
 x obj 3 a 2
 x b 1
 M 'MARKER' 'INTEND'
 y obj -.1 a 1
 y b -1
RHS
 rhs a 8 b 1
 rhs obj -5
RANGES
 rng b 2
BOUNDS
 UP bnd x 4
 FR bnd y
ENDATA
