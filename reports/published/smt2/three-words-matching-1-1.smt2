; Can inserting letters of "0" equalize these words?
;   "0011"
;   "0101"
;   "1001"
; This file asks for one case, and "unsat" rules that case out.
; The case: matchings [1, 1] of ["0011", "0101", "1001"].
(set-logic QF_LIA)
; Column j sits at position xj of the padded words, which have L letters.
(declare-const x0 Int)
(declare-const x1 Int)
(declare-const x2 Int)
(declare-const x3 Int)
(declare-const L Int)
(declare-const d1 Int)
(declare-const d2 Int)
(assert (<= (+ x0 1) x1))
(assert (<= (+ x1 1) x2))
(assert (<= (+ x2 1) x3))
(assert (<= (+ x3 1) (+ x0 L)))
; The shift d1 carries each banned letter along matching 1.
(assert (= x3 (+ x2 d1)))
(assert (= (+ x1 L) (+ x3 d1)))
; The shift d2 carries each banned letter along matching 1.
(assert (= x3 (+ x2 d2)))
(assert (= (+ x0 L) (+ x3 d2)))
(check-sat)
