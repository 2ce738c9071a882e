; Claim branching: Every solution lies in one of a branch's two cases.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Variable 0)

; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
; A row's coefficients.
(declare-fun a (Variable) Real)
; Row a reads a.x <= a-bound.
(declare-fun a-bound () Real)
; Any solution of the system.
(declare-fun x (Variable) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-1 () Variable)
; The sum of a.x.term over every Variable.
(declare-fun a.x () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-2 () Variable)
; The sum of negated.x.term over every Variable.
(declare-fun negated.x () Real)

; The branch's numbers are whole.
(define-fun whole-numbers ((v Variable)) Bool (and (is-whole (a v)) (is-whole a-bound)))
(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; Each term is whole.
(define-fun branch-terms-whole ((v Variable)) Bool (is-whole (a.x.term v)))
(define-fun negated.x.term ((v Variable)) Real (* (- (a v)) (x v)))
; The solution satisfies row a.
(define-fun a-holds () Bool (<= a.x a-bound))
; Every solution lies in one of a branch's two cases.
(define-fun branching () Bool (or a-holds (<= negated.x (- (- a-bound) 1.0))))

; The hypotheses.
(assert (and (whole-numbers variable-1) (whole-numbers variable-2)))
(assert (and (branch-terms-whole variable-1) (branch-terms-whole variable-2)))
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

(check-sat)
