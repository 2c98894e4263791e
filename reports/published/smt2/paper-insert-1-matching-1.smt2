; Can inserting letters of "1" equalize these words?
;   "012"
;   "021"
; This file asks for one case, and "unsat" rules that case out.
; The case: matchings [1] of ["012", "021"].
; The first of those words is u, and the last is v.
(set-logic QF_UFLIA)
; The padded words give each position a code point, and next is the shift.
(declare-fun u (Int) Int)
(declare-fun v (Int) Int)
(declare-fun next (Int) Int)
(declare-const x0 Int)
(declare-const x1 Int)
(assert (= (u x0) 48)) ; "0" in column 0
(assert (= (v x1) 50)) ; "2" in column 1
(assert (= (next x0) x1)) ; by matching 1
(assert (= (v (next x0)) (u x0))) ; as the padded words are rotations
(check-sat)
