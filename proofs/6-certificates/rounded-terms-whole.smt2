; Claim rounded-terms-whole: Each term is whole.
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
; A number, rounded down.
(declare-fun floor (Real) Real)
(declare-fun any-variable () Variable)

; Integers are whole.
(define-fun x-integral ((v Variable)) Bool (=> (integer v) (is-whole (x v))))
; Row a has integer variables only.
(define-fun on-integers ((v Variable)) Bool (or (= (a v) 0.0) (integer v)))
; A coefficient, rounded down.
(define-fun rounded ((v Variable)) Real (floor (a v)))
(define-fun rounded.x.term ((v Variable)) Real (* (rounded v) (x v)))
; Each term is whole.
(define-fun rounded-terms-whole ((v Variable)) Bool (is-whole (rounded.x.term v)))

; The hypotheses.
(assert (x-integral any-variable))
(assert (on-integers any-variable))
; By the lemma whole-zero.
(assert (is-whole 0.0))
; By the lemma whole-floor.
(assert
  (and
    (is-whole (floor (a any-variable)))
    (or
      (<= (floor (a any-variable)) (- 1.0))
      (= (floor (a any-variable)) 0.0)
      (>= (floor (a any-variable)) 1.0))
    (<= (floor (a any-variable)) (a any-variable))
    (< (a any-variable) (+ (floor (a any-variable)) 1.0))))
; By the lemma whole-times.
(assert
  (=>
    (and (is-whole (rounded any-variable)) (is-whole (x any-variable)))
    (is-whole (* (rounded any-variable) (x any-variable)))))
; The claim, denied.
(assert (not (rounded-terms-whole any-variable)))

(check-sat)
