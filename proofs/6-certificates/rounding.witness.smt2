; Witness for the hypotheses of rounded-terms-whole, rounded-terms-lower, rounding.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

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
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-5 () Variable)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-6 () Variable)

; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; Integers are whole.
(define-fun x-integral ((v Variable)) Bool (=> (integer v) (is-whole (x v))))
; A row's coefficients.
(define-fun a ((v Variable)) Real (/ 3.0 2.0))
; Row a has integer variables only.
(define-fun on-integers ((v Variable)) Bool (or (= (a v) 0.0) (integer v)))
; No variable is negative.
(define-fun x-nonnegative ((v Variable)) Bool (>= (x v) 0.0))
(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; The sum of a.x.term over every Variable.
(define-fun a.x () Real (+ (a.x.term variable.1) (a.x.term variable.2)))
; The solution satisfies row a.
(define-fun a-holds () Bool (<= a.x a-bound))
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
; A coefficient, rounded down.
(define-fun rounded ((v Variable)) Real (floor (a v)))
(define-fun rounded.x.term ((v Variable)) Real (* (rounded v) (x v)))
; Each term is whole.
(define-fun rounded-terms-whole ((v Variable)) Bool (is-whole (rounded.x.term v)))
; Rounding a coefficient down lowers its term, because no variable is negative.
(define-fun rounded-terms-lower ((v Variable)) Bool (<= (* (rounded v) (x v)) (* (a v) (x v))))
; The sum of rounded.x.term over every Variable.
(define-fun rounded.x () Real (+ (rounded.x.term variable.1) (rounded.x.term variable.2)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (x-integral variable.1) (x-integral variable.2)))
(assert (and (on-integers variable.1) (on-integers variable.2)))
(assert (and (x-nonnegative variable.1) (x-nonnegative variable.2)))
(assert a-holds)
(assert (and (rounded-terms-whole variable.1) (rounded-terms-whole variable.2)))
(assert (and (rounded-terms-lower variable.1) (rounded-terms-lower variable.2)))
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
; By the lemma sum-at-most.
(assert (=> (<= (rounded.x.term variable-5) (a.x.term variable-5)) (<= rounded.x a.x)))
; By the lemma sum-whole.
(assert (=> (is-whole (rounded.x.term variable-6)) (is-whole rounded.x)))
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
; Tables are read only where they are right.
(assert
  (and
    (tabulated (x variable.1))
    (tabulated (x variable.2))
    (tabulated (a variable.1))
    (tabulated (rounded.x.term variable.1))
    (tabulated (a variable.2))
    (tabulated (rounded.x.term variable.2))
    (tabulated 0.0)
    (tabulated (a any-variable))
    (tabulated (floor (a any-variable)))
    (tabulated (rounded any-variable))
    (tabulated (x any-variable))
    (tabulated (* (rounded any-variable) (x any-variable)))
    (tabulated (a variable-5))
    (tabulated (a variable-6))
    (tabulated (rounded.x.term variable-6))
    (tabulated rounded.x)
    (tabulated a-bound)
    (tabulated (floor a-bound))))

(check-sat)
