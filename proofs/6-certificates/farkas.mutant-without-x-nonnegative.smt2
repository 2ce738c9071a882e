; Mutant of farkas: the hypothesis x-nonnegative is dropped.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Variable ((variable.1) (variable.2)))

; Row a reads a.x <= a-bound.
(declare-fun a-bound () Real)
; Any solution of the system.
(declare-fun x (Variable) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-1 () Variable)

; No variable is negative.
(define-fun x-nonnegative ((v Variable)) Bool true)
; A row's coefficients.
(define-fun a ((v Variable)) Real 1.0)
; No coefficient is negative.
(define-fun no-negative-coefficient ((v Variable)) Bool (>= (a v) 0.0))
; The bound is below zero.
(define-fun bound-below-zero () Bool (< a-bound 0.0))
(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; The sum of a.x.term over every Variable.
(define-fun a.x () Real (+ (a.x.term variable.1) (a.x.term variable.2)))
; The solution satisfies row a.
(define-fun a-holds () Bool (<= a.x a-bound))
; No solution satisfies such a row.
(define-fun farkas () Bool (not a-holds))

; The hypotheses.
(assert (and (x-nonnegative variable.1) (x-nonnegative variable.2)))
(assert (and (no-negative-coefficient variable.1) (no-negative-coefficient variable.2)))
(assert bound-below-zero)
; By the lemma sum-at-most.
(assert (=> (<= 0.0 (a.x.term variable-1)) (<= 0.0 a.x)))
; The claim, denied.
(assert (not farkas))

(check-sat)
