\ independent-set: The largest set of vertices without a conflict; with weights, the heaviest.
\ The optimum of `value` is the problem's value.
\ take_V: vertex V is in the set.
Maximize
 objective: value
Subject To
 total: + 2 value - take_1 - take_2 - take_3 - take_4 - take_5 = 0
 edge_1_2: + take_1 + take_2 <= 1
 edge_1_5: + take_1 + take_5 <= 1
 edge_2_3: + take_2 + take_3 <= 1
 edge_3_4: + take_3 + take_4 <= 1
 edge_4_5: + take_4 + take_5 <= 1
Bounds
 0 <= value <= 3
Binaries
 take_1 take_2 take_3 take_4 take_5
End
