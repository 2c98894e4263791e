; Can inserting letters of "1" equalize these words?
;   u = "012"
;   v = "021"
; Every such insertion satisfies all that follows, so "unsat" rules out every length.
(set-logic QF_LRA)
; The padded words have L letters, and column c is at position xc.
(declare-const x0 Real)
(declare-const x1 Real)
(declare-const x2 Real)
(declare-const L Real)
(declare-const d Real)
(assert (and (= x0 0) (< x0 x1 x2 L)))
; They are rotations: v has at (next p) the letter that u has at p.
(assert (and (<= 0 d) (< d L)))
(define-fun next ((p Real)) Real (ite (< (+ p d) L) (+ p d) (- (+ p d) L)))
(define-fun column ((p Real)) Bool (or (= p x0) (= p x1) (= p x2)))
; Between the columns both words have the same inserted letter. So a letter of u travels
; on by next until it meets a column, which is not one where v has another letter.
; A letter that may not be inserted is at once on a column where v has it.
(assert (let ((p (next x0))) (= p x0))) ; "0" in column 0
(assert (let ((p (next x1))) (and (distinct p x0) (distinct p x1)))) ; "1" in column 1
(assert (let ((p (next x2))) (= p x1))) ; "2" in column 2
(check-sat)
