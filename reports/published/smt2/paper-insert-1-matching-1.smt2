; Can inserting letters of "1" equalize these words?
;   "012"
;   "021"
; This file asks for one case, and "unsat" rules that case out.
(set-logic QF_LIA)
; The case: matchings [1] of ["012", "021"].
; Each banned letter must land on an equal letter. Letters are their code points.
(assert (= 48 50)) ; column 0 lands on column 1
(assert (= 50 48)) ; column 2 lands on column 0
(check-sat)
