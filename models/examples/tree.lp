\ tree-max: Least MAX over scheduling trees.
\ The optimum of `value` is the problem's value.
\ period_I_P: client I has period P. split_P_K: the nodes of period P with K children.
\ client 1: news
\ client 2: mail
\ client 3: map
Minimize
 objective: value
Subject To
 choose_1: + period_1_1 + period_1_2 = 1
 choose_2: + period_2_1 + period_2_2 + period_2_3 + period_2_4 = 1
 choose_3: + period_3_1 + period_3_2 + period_3_3 + period_3_4 = 1
 ratio_1: - 2 value + period_1_1 + 2 period_1_2 <= 0
 ratio_2: - 10 value + 3 period_2_1 + 6 period_2_2 + 9 period_2_3 + 12 period_2_4 <= 0
 ratio_3: - 5 value + period_3_1 + 2 period_3_2 + 3 period_3_3 + 4 period_3_4 <= 0
 order_1_2: + period_1_1 + 2 period_1_2 - period_2_1 - 2 period_2_2 - 3 period_2_3 - 4 period_2_4
   <= 0
 order_2_3: + period_2_1 + 2 period_2_2 + 3 period_2_3 + 4 period_2_4 - period_3_1 - 2 period_3_2
   - 3 period_3_3 - 4 period_3_4 <= 0
 nodes_1: + period_1_1 + period_2_1 + period_3_1 + split_1_2 + split_1_3 = 1
 nodes_2: + period_1_2 + period_2_2 + period_3_2 - 2 split_1_2 + split_2_2 = 0
 nodes_3: + period_2_3 + period_3_3 - 3 split_1_3 = 0
 nodes_4: + period_2_4 + period_3_4 - 2 split_2_2 = 0
 target: + 5 value <= 6
Bounds
 0 <= value <= 2
 0 <= split_1_2 <= 1
 0 <= split_1_3 <= 1
 0 <= split_2_2 <= 1
Generals
 split_1_2 split_1_3 split_2_2
Binaries
 period_1_1 period_1_2 period_2_1 period_2_2 period_2_3 period_2_4 period_3_1 period_3_2 period_3_3
   period_3_4
End
