; Mutant of rounded-terms-lower: the hypothesis x-nonnegative is dropped.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Variable ((variable.1) (variable.2)))

(declare-fun any-variable () Variable)
; Any solution of the system.
(declare-fun x (Variable) Real)

; No variable is negative.
(define-fun x-nonnegative ((v Variable)) Bool true)
; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; A number, rounded down.
(define-fun floor ((r Real)) Real
  (ite
    (< r (- 1.0))
    (- 2.0)
    (ite
      (< r 0.0)
      (- 1.0)
      (ite
        (< r 1.0)
        0.0
        (ite (< r 2.0) 1.0 (ite (< r 3.0) 2.0 (ite (< r 4.0) 3.0 (ite (< r 5.0) 4.0 5.0))))))))
; A row's coefficients.
(define-fun a ((v Variable)) Real (/ 3.0 2.0))
; A coefficient, rounded down.
(define-fun rounded ((v Variable)) Real (floor (a v)))
; Rounding a coefficient down lowers its term, because no variable is negative.
(define-fun rounded-terms-lower ((v Variable)) Bool (<= (* (rounded v) (x v)) (* (a v) (x v))))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (x-nonnegative variable.1) (x-nonnegative variable.2)))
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
; Tables are read only where they are right.
(assert (and (tabulated (a any-variable)) (tabulated (floor (a any-variable)))))

(check-sat)
