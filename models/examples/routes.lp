\ admit-calls: Largest share of the calls admitted within the delay.
\ The optimum of `value` is the problem's value.
\ admit_I: call I is admitted.
\ use_I_L: call I takes link L, forwards (forth_I_L) or backwards (back_I_L).
\ start_I_T: call I starts at time T.
\ on_I_L_T: call I is on link L at time T.
\ link 1: a-b
\ link 2: b-c
\ link 3: a-c
\ call 1 (a to b)
\ call 2 (a to b)
Maximize
 objective: value
Subject To
 flow_1_1: - admit_1 + use_1_1 + use_1_3 = 0
 flow_1_2: + admit_1 - use_1_1 - use_1_2 = 0
 flow_1_3: + use_1_2 - use_1_3 = 0
 total: + 2 value - admit_1 - admit_2 = 0
 once_1: - admit_1 + start_1_0 = 0
 once_2: - admit_2 + start_2_0 = 0
 both_1_1_0: + use_1_1 + start_1_0 - on_1_1_0 <= 1
 capacity_1_0: + start_2_0 + on_1_1_0 <= 1
Bounds
 0 <= value <= 1
Binaries
 admit_1 use_1_1 use_1_2 use_1_3 admit_2 start_1_0 start_2_0 on_1_1_0
End
