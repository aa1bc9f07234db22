\ qstab: The heaviest clique, and whether it weighs at most 1.
\ The optimum of `value` is the problem's value.
\ take_V: vertex V is in the clique.
Maximize
 objective: value
Subject To
 total: + 2 value - take_1 - take_2 - take_3 - take_4 - take_5 = 0
 apart_1_3: + take_1 + take_3 <= 1
 apart_1_4: + take_1 + take_4 <= 1
 apart_2_4: + take_2 + take_4 <= 1
 apart_2_5: + take_2 + take_5 <= 1
 apart_3_5: + take_3 + take_5 <= 1
Bounds
 0 <= value <= 3
Binaries
 take_1 take_2 take_3 take_4 take_5
End
