//! Integer programs on HiGHS, through good_lp.
