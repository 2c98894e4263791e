; Can inserting letters of "1" equalize these words?
;   "012"
;   "021"
; This file asks for one case, and "unsat" rules that case out.
; The case: matchings [0] of ["012", "021"].
; The first of those words is u, and the last is v.
(set-logic QF_LIA)
; Column j sits at position xj of the padded words, which have L letters.
(declare-const x0 Int)
(declare-const x1 Int)
(declare-const x2 Int)
(declare-const L Int)
(declare-const d1 Int)
(assert (<= (+ x0 1) x1))
(assert (<= (+ x1 1) x2))
(assert (<= (+ x2 1) (+ x0 L)))
; The shift d1 carries each banned letter along matching 0.
(assert (= x0 (+ x0 d1)))
(assert (= x1 (+ x2 d1)))
; Columns [0] are a whole orbit of the shift. Orbits of inserted letters alone can
; be deleted or added, so a solution of any length gives one with 3 orbits.
(assert (and (= L 3) (= d1 0)))
; An insertable letter of the first word is shifted on through inserted places, until it
; meets a column. There the second word must have that letter, so it is not its own.
; Columns with one insertable letter in both words count as inserted places.
(assert (distinct (* 1 d1) (* 0 L))) ; the letter "1" of column 1
(check-sat)
