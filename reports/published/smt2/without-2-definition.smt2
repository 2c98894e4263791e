; Can inserting letters of "01" equalize these words?
;   u = "012120201"
;   v = "112220001"
; Every such insertion satisfies all that follows, so "unsat" rules out every length.
(set-logic QF_LRA)
; The padded words have L letters, and column c is at position xc.
(declare-const x0 Real)
(declare-const x1 Real)
(declare-const x2 Real)
(declare-const x3 Real)
(declare-const x4 Real)
(declare-const x5 Real)
(declare-const x6 Real)
(declare-const x7 Real)
(declare-const x8 Real)
(declare-const L Real)
(declare-const d Real)
(assert (and (= x0 0) (< x0 x1 x2 x3 x4 x5 x6 x7 x8 L)))
; They are rotations: v has at (next p) the letter that u has at p.
(assert (and (<= 0 d) (< d L)))
(define-fun next ((p Real)) Real (ite (< (+ p d) L) (+ p d) (- (+ p d) L)))
(define-fun column ((p Real)) Bool (or (= p x0) (= p x1) (= p x2) (= p x3) (= p x4) (= p x5) (= p x6) (= p x7) (= p x8)))
; Between the columns both words have the same inserted letter. So a letter of u travels
; on by next until it meets a column, which is not one where v has another letter.
; A letter that may not be inserted is at once on a column where v has it.
(assert (let ((p (next x0))) (and (distinct p x0) (distinct p x1) (distinct p x2) (distinct p x3) (distinct p x4) (distinct p x8)))) ; "0" in column 0
(assert (let ((p (next x1))) (and (distinct p x2) (distinct p x3) (distinct p x4) (distinct p x5) (distinct p x6) (distinct p x7)))) ; "1" in column 1
(assert (let ((p (next x2))) (or (= p x2) (= p x3) (= p x4)))) ; "2" in column 2
(assert (let ((p (next x3))) (and (distinct p x2) (distinct p x3) (distinct p x4) (distinct p x5) (distinct p x6) (distinct p x7)))) ; "1" in column 3
(assert (let ((p (next x4))) (or (= p x2) (= p x3) (= p x4)))) ; "2" in column 4
(assert (let ((p (next x5))) (and (distinct p x0) (distinct p x1) (distinct p x2) (distinct p x3) (distinct p x4) (distinct p x8)))) ; "0" in column 5
(assert (let ((p (next x6))) (or (= p x2) (= p x3) (= p x4)))) ; "2" in column 6
(assert (let ((p (next x7))) (and (distinct p x0) (distinct p x1) (distinct p x2) (distinct p x3) (distinct p x4) (distinct p x8)))) ; "0" in column 7
(assert (let ((p (next x8))) (and (distinct p x2) (distinct p x3) (distinct p x4) (distinct p x5) (distinct p x6) (distinct p x7)))) ; "1" in column 8
(check-sat)
