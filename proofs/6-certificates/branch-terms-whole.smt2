; Claim branch-terms-whole: Each term is whole.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Variable 0)

; Whether a variable must be whole.
(declare-fun integer (Variable) Bool)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
; Any solution of the system.
(declare-fun x (Variable) Real)
; A row's coefficients.
(declare-fun a (Variable) Real)
; Row a reads a.x <= a-bound.
(declare-fun a-bound () Real)
(declare-fun any-variable () Variable)

; Integers are whole.
(define-fun x-integral ((v Variable)) Bool (=> (integer v) (is-whole (x v))))
; Row a has integer variables only.
(define-fun on-integers ((v Variable)) Bool (or (= (a v) 0.0) (integer v)))
; The branch's numbers are whole.
(define-fun whole-numbers ((v Variable)) Bool (and (is-whole (a v)) (is-whole a-bound)))
(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; Each term is whole.
(define-fun branch-terms-whole ((v Variable)) Bool (is-whole (a.x.term v)))

; The hypotheses.
(assert (x-integral any-variable))
(assert (on-integers any-variable))
(assert (whole-numbers any-variable))
; By the lemma whole-zero.
(assert (is-whole 0.0))
; By the lemma whole-times.
(assert
  (=>
    (and (is-whole (a any-variable)) (is-whole (x any-variable)))
    (is-whole (* (a any-variable) (x any-variable)))))
; The claim, denied.
(assert (not (branch-terms-whole any-variable)))

(check-sat)
