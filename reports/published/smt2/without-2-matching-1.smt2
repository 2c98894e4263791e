; Can inserting letters of "01" equalize these words?
;   "012120201"
;   "112220001"
; This file asks for one case, and "unsat" rules that case out.
; The case: matchings [1] of ["012120201", "112220001"].
; The first of those words is u, and the last is v.
(set-logic QF_LIA)
; Column j sits at position xj of the padded words, which have L letters.
(declare-const x0 Int)
(declare-const x1 Int)
(declare-const x2 Int)
(declare-const x3 Int)
(declare-const x4 Int)
(declare-const x5 Int)
(declare-const x6 Int)
(declare-const x7 Int)
(declare-const x8 Int)
(declare-const L Int)
(declare-const d1 Int)
(assert (<= (+ x0 1) x1))
(assert (<= (+ x1 1) x2))
(assert (<= (+ x2 1) x3))
(assert (<= (+ x3 1) x4))
(assert (<= (+ x4 1) x5))
(assert (<= (+ x5 1) x6))
(assert (<= (+ x6 1) x7))
(assert (<= (+ x7 1) x8))
(assert (<= (+ x8 1) (+ x0 L)))
; The shift d1 carries each banned letter along matching 1.
(assert (= x3 (+ x2 d1)))
(assert (= x4 (+ x4 d1)))
(assert (= (+ x2 L) (+ x6 d1)))
; Columns [4] are a whole orbit of the shift. Orbits of inserted letters alone can
; be deleted or added, so a solution of any length gives one with 9 orbits.
(assert (and (= L 9) (= d1 0)))
; An insertable letter of the first word is shifted on through inserted places, until it
; meets a column. There the second word must have that letter, so it is not its own.
; Columns with one insertable letter in both words count as inserted places.
(assert (distinct (* 1 d1) (* 0 L))) ; the letter "0" of column 0
(assert (distinct (* 1 d1) (* 0 L))) ; the letter "1" of column 3
(check-sat)
