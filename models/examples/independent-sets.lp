\ stab: Whether the weights can be scheduled as frequencies.
\ The optimum of `value` is the problem's value.
\ time_S: the weight of the maximal independent set S. The rows cover_V show its members.
Minimize
 objective: value
Subject To
 total: + value - time_1 - time_2 - time_3 - time_4 - time_5 = 0
 cover_1: + 2 time_1 + 2 time_2 >= 1
 cover_2: + 2 time_3 + 2 time_4 >= 1
 cover_3: + 2 time_1 + 2 time_5 >= 1
 cover_4: + 2 time_2 + 2 time_3 >= 1
 cover_5: + 2 time_4 + 2 time_5 >= 1
 target: + 2 value <= 3
Bounds
 0 <= value <= 2
 0 <= time_1 <= 2
 0 <= time_2 <= 2
 0 <= time_3 <= 2
 0 <= time_4 <= 2
 0 <= time_5 <= 2
End
