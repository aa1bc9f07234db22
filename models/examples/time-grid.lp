\ makespan: Least finishing time of all calls.
\ The optimum of `value` is the problem's value.
\ start_I_T: call I starts at time T.
\ link 1: a-b
\ call 1 (a to b)
\ call 2 (a to b)
\ call 3 (a to b)
Minimize
 objective: value
Subject To
 load_1: - 6 value <= -13
 once_1: + start_1_0 + start_1_1 + start_1_2 = 1
 finish_1: - value + start_1_1 + 2 start_1_2 <= -1
 once_2: + start_2_0 + start_2_1 = 1
 finish_2: - value + start_2_1 <= -2
 once_3: + start_3_1 + start_3_2 = 1
 finish_3: - value + start_3_1 + 2 start_3_2 <= -1
 capacity_1_1: + 3 start_1_1 + 3 start_2_0 + 3 start_2_1 + 4 start_3_1 <= 6
 capacity_1_2: + 3 start_1_2 + 3 start_2_1 + 4 start_3_2 <= 6
 target: + value <= 3
Bounds
 0 <= value <= 3
Generals
 value
Binaries
 start_1_0 start_1_1 start_1_2 start_2_0 start_2_1 start_3_1 start_3_2
End
