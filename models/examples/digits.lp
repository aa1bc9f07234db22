\ rigid: Least c for which a rigid schedule grants every weight divided by c.
\ The optimum of `value` is the problem's value.
\ period_I_P: I has period P. has_I_Q: the prime power Q divides it.
\ digit_I_Q: the digit of its offset for Q. less_I_J_Q: I has a smaller digit than J.
\ vertex 1: a
\ vertex 2: b
\ vertex 3: c
Minimize
 objective: value + 0 digit_2_4 + 0 digit_2_3
Subject To
 choose_1: + period_1_1 + period_1_2 = 1
 ratio_1: - 2 value + period_1_1 + 2 period_1_2 <= 0
 choose_2: + period_2_1 + period_2_2 + period_2_3 + period_2_4 = 1
 ratio_2: - 4 value + period_2_1 + 2 period_2_2 + 3 period_2_3 + 4 period_2_4 <= 0
 choose_3: + period_3_1 + period_3_2 = 1
 ratio_3: - 2 value + period_3_1 + 2 period_3_2 <= 0
 divides_1_2: + period_1_2 - has_1_2 = 0
 divides_2_2: + period_2_2 + period_2_4 - has_2_2 = 0
 divides_2_4: + period_2_4 - has_2_4 = 0
 divides_2_3: + period_2_3 - has_2_3 = 0
 divides_3_2: + period_3_2 - has_3_2 = 0
 less_1_2_2_holds: + digit_1_2 - digit_2_2 + 2 less_1_2_2 <= 1
 less_2_1_2_holds: - digit_1_2 + digit_2_2 + 2 less_2_1_2 <= 1
 needs_1_2_2: - has_1_2 + less_1_2_2 + less_2_1_2 <= 0
 needs_2_1_2: - has_2_2 + less_1_2_2 + less_2_1_2 <= 0
 apart_1_2: + less_1_2_2 + less_2_1_2 >= 1
 less_2_3_2_holds: + digit_2_2 - digit_3_2 + 2 less_2_3_2 <= 1
 less_3_2_2_holds: - digit_2_2 + digit_3_2 + 2 less_3_2_2 <= 1
 needs_2_3_2: - has_2_2 + less_2_3_2 + less_3_2_2 <= 0
 needs_3_2_2: - has_3_2 + less_2_3_2 + less_3_2_2 <= 0
 apart_2_3: + less_2_3_2 + less_3_2_2 >= 1
 target: + value <= 1
Bounds
 0 <= value <= 1
 0 <= digit_1_2 <= 1
 0 <= digit_2_2 <= 1
 0 <= digit_2_4 <= 1
 0 <= digit_2_3 <= 2
 0 <= digit_3_2 <= 1
Generals
 digit_1_2 digit_2_2 digit_2_4 digit_2_3 digit_3_2
Binaries
 period_1_1 period_1_2 period_2_1 period_2_2 period_2_3 period_2_4 period_3_1 period_3_2 has_1_2
   has_2_2 has_2_4 has_2_3 has_3_2 less_1_2_2 less_2_1_2 less_2_3_2 less_3_2_2
End
