; Mutant of branching: the hypothesis whole-numbers is dropped.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Variable ((variable.1) (variable.2)))

; Any solution of the system.
(declare-fun x (Variable) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-1 () Variable)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-2 () Variable)
; Row a reads a.x <= a-bound.
(declare-fun a-bound () Real)

; The branch's numbers are whole.
(define-fun whole-numbers ((v Variable)) Bool true)
; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; A row's coefficients.
(define-fun a ((v Variable)) Real 1.0)
(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; Each term is whole.
(define-fun branch-terms-whole ((v Variable)) Bool (is-whole (a.x.term v)))
; The sum of a.x.term over every Variable.
(define-fun a.x () Real (+ (a.x.term variable.1) (a.x.term variable.2)))
(define-fun negated.x.term ((v Variable)) Real (* (- (a v)) (x v)))
; The sum of negated.x.term over every Variable.
(define-fun negated.x () Real (+ (negated.x.term variable.1) (negated.x.term variable.2)))
; The solution satisfies row a.
(define-fun a-holds () Bool (<= a.x a-bound))
; Every solution lies in one of a branch's two cases.
(define-fun branching () Bool (or a-holds (<= negated.x (- (- a-bound) 1.0))))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (whole-numbers variable.1) (whole-numbers variable.2)))
(assert (and (branch-terms-whole variable.1) (branch-terms-whole variable.2)))
; By the lemma sum-whole.
(assert (=> (is-whole (a.x.term variable-1)) (is-whole a.x)))
; By the lemma sum-scale.
(assert
  (=>
    (= (negated.x.term variable-2) (* (- 1.0) (a.x.term variable-2)))
    (= negated.x (* (- 1.0) a.x))))
; By the lemma whole-apart.
(assert (=> (and (is-whole a-bound) (is-whole a.x) (< a-bound a.x)) (<= (+ a-bound 1.0) a.x)))
; The claim, denied.
(assert (not branching))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (a.x.term variable.1))
    (tabulated (a.x.term variable.2))
    (tabulated (a.x.term variable-1))
    (tabulated a.x)
    (tabulated a-bound)))

(check-sat)
