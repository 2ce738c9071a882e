; Mutant of branch-terms-whole: the hypothesis on-integers is dropped.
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
; Row a reads a.x <= a-bound.
(declare-fun a-bound () Real)
(declare-fun any-variable () Variable)

; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; Integers are whole.
(define-fun x-integral ((v Variable)) Bool (=> (integer v) (is-whole (x v))))
; Row a has integer variables only.
(define-fun on-integers ((v Variable)) Bool true)
; A row's coefficients.
(define-fun a ((v Variable)) Real 1.0)
; The branch's numbers are whole.
(define-fun whole-numbers ((v Variable)) Bool (and (is-whole (a v)) (is-whole a-bound)))
(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; Each term is whole.
(define-fun branch-terms-whole ((v Variable)) Bool (is-whole (a.x.term v)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (x-integral variable.1) (x-integral variable.2)))
(assert (and (on-integers variable.1) (on-integers variable.2)))
(assert (and (whole-numbers variable.1) (whole-numbers variable.2)))
; By the lemma whole-zero.
(assert (is-whole 0.0))
; By the lemma whole-times.
(assert
  (=>
    (and (is-whole (a any-variable)) (is-whole (x any-variable)))
    (is-whole (* (a any-variable) (x any-variable)))))
; The claim, denied.
(assert (not (branch-terms-whole any-variable)))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (x variable.1))
    (tabulated (x variable.2))
    (tabulated (a variable.1))
    (tabulated a-bound)
    (tabulated (a variable.2))
    (tabulated 0.0)
    (tabulated (a any-variable))
    (tabulated (x any-variable))
    (tabulated (* (a any-variable) (x any-variable)))
    (tabulated (a.x.term any-variable))))

(check-sat)
