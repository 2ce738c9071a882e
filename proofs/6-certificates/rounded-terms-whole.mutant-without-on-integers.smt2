; Mutant of rounded-terms-whole: the hypothesis on-integers is dropped.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Variable ((variable.1) (variable.2)))

; Whether a variable must be whole.
(declare-fun integer (Variable) Bool)
; Any solution of the system.
(declare-fun x (Variable) Real)
(declare-fun any-variable () Variable)

; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; Integers are whole.
(define-fun x-integral ((v Variable)) Bool (=> (integer v) (is-whole (x v))))
; Row a has integer variables only.
(define-fun on-integers ((v Variable)) Bool true)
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
(define-fun rounded.x.term ((v Variable)) Real (* (rounded v) (x v)))
; Each term is whole.
(define-fun rounded-terms-whole ((v Variable)) Bool (is-whole (rounded.x.term v)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (x-integral variable.1) (x-integral variable.2)))
(assert (and (on-integers variable.1) (on-integers variable.2)))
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
; Tables are read only where they are right.
(assert
  (and
    (tabulated (x variable.1))
    (tabulated (x variable.2))
    (tabulated 0.0)
    (tabulated (a any-variable))
    (tabulated (floor (a any-variable)))
    (tabulated (rounded any-variable))
    (tabulated (x any-variable))
    (tabulated (* (rounded any-variable) (x any-variable)))
    (tabulated (rounded.x.term any-variable))))

(check-sat)
