; Claim rounded-terms-lower: Rounding a coefficient down lowers its term, because no variable is
; negative.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Variable 0)

; Any solution of the system.
(declare-fun x (Variable) Real)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
; A number, rounded down.
(declare-fun floor (Real) Real)
; A row's coefficients.
(declare-fun a (Variable) Real)
(declare-fun any-variable () Variable)

; No variable is negative.
(define-fun x-nonnegative ((v Variable)) Bool (>= (x v) 0.0))
; A coefficient, rounded down.
(define-fun rounded ((v Variable)) Real (floor (a v)))
; Rounding a coefficient down lowers its term, because no variable is negative.
(define-fun rounded-terms-lower ((v Variable)) Bool (<= (* (rounded v) (x v)) (* (a v) (x v))))

; The hypotheses.
(assert (x-nonnegative any-variable))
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
; The claim, denied.
(assert (not (rounded-terms-lower any-variable)))

(check-sat)
