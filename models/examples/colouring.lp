\ chromatic: Fewest colours; a whole weight asks for that many.
\ The optimum of `value` is the problem's value.
\ has_V_C: vertex V has colour C. used_C: some vertex has colour C.
\ vertex 1: a
\ vertex 2: b
\ vertex 3: c
Minimize
 objective: value
Subject To
 total: + value - used_0 - used_1 - used_2 = 0
 order_0: + used_0 - used_1 >= 0
 order_1: + used_1 - used_2 >= 0
 demand_1: + has_1_0 + has_1_1 + has_1_2 = 2
 demand_2: + has_2_0 + has_2_1 + has_2_2 = 1
 demand_3: + has_3_0 + has_3_1 + has_3_2 = 1
 once_1_2_0: - used_0 + has_1_0 + has_2_0 <= 0
 once_1_2_1: - used_1 + has_1_1 + has_2_1 <= 0
 once_1_2_2: - used_2 + has_1_2 + has_2_2 <= 0
 once_2_3_0: - used_0 + has_2_0 + has_3_0 <= 0
 once_2_3_1: - used_1 + has_2_1 + has_3_1 <= 0
 once_2_3_2: - used_2 + has_2_2 + has_3_2 <= 0
 clique_0: + has_2_0 >= 1
 clique_1: + has_1_1 >= 1
 clique_2: + has_1_2 >= 1
 target: + value <= 3
Bounds
 0 <= value <= 3
Binaries
 used_0 used_1 used_2 has_1_0 has_1_1 has_1_2 has_2_0 has_2_1 has_2_2 has_3_0 has_3_1 has_3_2
End
