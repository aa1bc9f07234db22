\ identical-machines: Least makespan of jobs on identical machines.
\ The optimum of `value` is the problem's value.
\ on_J_M: job J runs on machine M.
Minimize
 objective: value
Subject To
 once_1: + on_1_1 = 1
 once_2: + on_2_1 + on_2_2 = 1
 once_3: + on_3_1 + on_3_2 = 1
 load_1: - value + 3 on_1_1 + 3 on_2_1 + 2 on_3_1 <= 0
 load_2: - value + 3 on_2_2 + 2 on_3_2 <= 0
 target: + value <= 5
Bounds
 0 <= value <= 5
Binaries
 on_1_1 on_2_1 on_2_2 on_3_1 on_3_2
End
