; Claim rounding: The row holds with every number rounded down.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Variable 0)

; A row's coefficients.
(declare-fun a (Variable) Real)
; Any solution of the system.
(declare-fun x (Variable) Real)
; The sum of a.x.term over every Variable.
(declare-fun a.x () Real)
; Row a reads a.x <= a-bound.
(declare-fun a-bound () Real)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
; A number, rounded down.
(declare-fun floor (Real) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-1 () Variable)
; The sum of rounded.x.term over every Variable.
(declare-fun rounded.x () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-2 () Variable)

(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; The solution satisfies row a.
(define-fun a-holds () Bool (<= a.x a-bound))
; A coefficient, rounded down.
(define-fun rounded ((v Variable)) Real (floor (a v)))
(define-fun rounded.x.term ((v Variable)) Real (* (rounded v) (x v)))
; Each term is whole.
(define-fun rounded-terms-whole ((v Variable)) Bool (is-whole (rounded.x.term v)))
; Rounding a coefficient down lowers its term, because no variable is negative.
(define-fun rounded-terms-lower ((v Variable)) Bool (<= (* (rounded v) (x v)) (* (a v) (x v))))
; The row holds with every number rounded down.
(define-fun rounding () Bool (<= rounded.x (floor a-bound)))

; The hypotheses.
(assert a-holds)
(assert (and (rounded-terms-whole variable-1) (rounded-terms-whole variable-2)))
(assert (and (rounded-terms-lower variable-1) (rounded-terms-lower variable-2)))
; By the lemma sum-at-most.
(assert (=> (<= (rounded.x.term variable-1) (a.x.term variable-1)) (<= rounded.x a.x)))
; By the lemma sum-whole.
(assert (=> (is-whole (rounded.x.term variable-2)) (is-whole rounded.x)))
; By the lemma whole-floor.
(assert
  (and
    (is-whole (floor a-bound))
    (or (<= (floor a-bound) (- 1.0)) (= (floor a-bound) 0.0) (>= (floor a-bound) 1.0))
    (<= (floor a-bound) a-bound)
    (< a-bound (+ (floor a-bound) 1.0))))
; By the lemma whole-apart.
(assert
  (=>
    (and (is-whole (floor a-bound)) (is-whole rounded.x) (< (floor a-bound) rounded.x))
    (<= (+ (floor a-bound) 1.0) rounded.x)))
; The claim, denied.
(assert (not rounding))

(check-sat)
