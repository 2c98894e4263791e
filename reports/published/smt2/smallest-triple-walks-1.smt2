; Can inserting letters of "01" equalize these words?
;   "0011"
;   "0101"
;   "1100"
; This file asks for one case, and "unsat" rules that case out.
(set-logic QF_LIA)
; Of ["0011", "0101", "1100"], word j is its necklace read from its position dj.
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
(assert (and (<= 0 d1) (< d1 L)))
(assert (and (<= 0 d2) (< d2 L)))
; Where a walk between two letters gets to its end, one of its steps meets a column;
; and a banned letter is at a column in every word. These are the ways, as a tree.
(assert (and (= (+ x1 d2) (+ x1 d1)) (not (= (+ x0 d1) (+ x0 d2)))))
(check-sat)
