; perfect: Whether offsets exist for the given periods.
; The answer is yes exactly when the model is feasible.
; offset_I: the first slot of client I. turns_I_J: the quotient of offset_J - offset_I by the gcd.
(set-logic ALL)
(declare-const value Real) (assert (<= 0.0 value 0.0))
(declare-const offset_1 Int) (assert (<= 0 offset_1 0))
(declare-const offset_2 Int) (assert (<= 0 offset_2 9))
(declare-const turns_1_2 Int) (assert (<= (- 3) turns_1_2 4))
(declare-const offset_3 Int) (assert (<= 0 offset_3 14))
(declare-const turns_1_3 Int) (assert (<= (- 2) turns_1_3 4))
(declare-const turns_2_3 Int) (assert (<= (- 2) turns_2_3 2))
(assert (>= (+ (* (- 1) offset_1) offset_2 (* (- 2) turns_1_2)) 1))
(assert (<= (+ (* (- 1) offset_1) offset_2 (* (- 2) turns_1_2)) 1))
(assert (>= (+ (* (- 1) offset_1) offset_3 (* (- 3) turns_1_3)) 1))
(assert (<= (+ (* (- 1) offset_1) offset_3 (* (- 3) turns_1_3)) 2))
(assert (>= (+ (* (- 1) offset_2) offset_3 (* (- 5) turns_2_3)) 1))
(assert (<= (+ (* (- 1) offset_2) offset_3 (* (- 5) turns_2_3)) 4))
(check-sat)
