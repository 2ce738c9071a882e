; Claim combination-step: A combination still holds with one more weighted row in it.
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
; Another row's coefficients.
(declare-fun b (Variable) Real)
; The sum of b.x.term over every Variable.
(declare-fun b.x () Real)
; Row b reads b.x <= b-bound.
(declare-fun b-bound () Real)
; The weight on row b.
(declare-fun weight () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-1 () Variable)
; The sum of weighted.x.term over every Variable.
(declare-fun weighted.x () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-2 () Variable)
; The sum of combined.x.term over every Variable.
(declare-fun combined.x () Real)

(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; The solution satisfies row a.
(define-fun a-holds () Bool (<= a.x a-bound))
(define-fun b.x.term ((v Variable)) Real (* (b v) (x v)))
; The solution satisfies row b.
(define-fun b-holds () Bool (<= b.x b-bound))
; The weight is not negative.
(define-fun weight-nonnegative () Bool (>= weight 0.0))
(define-fun weighted.x.term ((v Variable)) Real (* weight (* (b v) (x v))))
(define-fun combined.x.term ((v Variable)) Real (* (+ (a v) (* weight (b v))) (x v)))
; A combination still holds with one more weighted row in it.
(define-fun combination-step () Bool (<= combined.x (+ a-bound (* weight b-bound))))

; The hypotheses.
(assert a-holds)
(assert b-holds)
(assert weight-nonnegative)
; By the lemma sum-scale.
(assert
  (=>
    (= (weighted.x.term variable-1) (* weight (b.x.term variable-1)))
    (= weighted.x (* weight b.x))))
; By the lemma sum-add.
(assert
  (=>
    (= (combined.x.term variable-2) (+ (a.x.term variable-2) (weighted.x.term variable-2)))
    (= combined.x (+ a.x weighted.x))))
; The claim, denied.
(assert (not combination-step))

(check-sat)
