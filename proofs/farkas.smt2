; Written by refinecheck.
; Claim farkas: No solution satisfies such a row.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Variable 0)

; Any solution of the system.
(declare-fun x (Variable) Real)
; A row's coefficients.
(declare-fun a (Variable) Real)
; Row a reads a.x <= a-bound.
(declare-fun a-bound () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-1 () Variable)
; The sum of a.x.term over every Variable.
(declare-fun a.x () Real)

; No variable is negative.
(define-fun x-nonnegative ((v Variable)) Bool (>= (x v) 0.0))
; No coefficient is negative.
(define-fun no-negative-coefficient ((v Variable)) Bool (>= (a v) 0.0))
; The bound is below zero.
(define-fun bound-below-zero () Bool (< a-bound 0.0))
(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; The solution satisfies row a.
(define-fun a-holds () Bool (<= a.x a-bound))
; No solution satisfies such a row.
(define-fun farkas () Bool (not a-holds))

; The hypotheses.
(assert (x-nonnegative variable-1))
(assert (no-negative-coefficient variable-1))
(assert bound-below-zero)
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (a.x.term variable-1)) (<= 0.0 a.x)))
; The claim, denied.
(assert (not farkas))

(check-sat)
