; Witness for the hypotheses of combination-base, combination-step.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Variable ((variable.1) (variable.2)))

; Any solution of the system.
(declare-fun x (Variable) Real)
; Row a reads a.x <= a-bound.
(declare-fun a-bound () Real)
; Row b reads b.x <= b-bound.
(declare-fun b-bound () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-1 () Variable)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-2 () Variable)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun variable-3 () Variable)

; A row's coefficients.
(define-fun a ((v Variable)) Real 1.0)
(define-fun a.x.term ((v Variable)) Real (* (a v) (x v)))
; The sum of a.x.term over every Variable.
(define-fun a.x () Real (+ (a.x.term variable.1) (a.x.term variable.2)))
; The solution satisfies row a.
(define-fun a-holds () Bool (<= a.x a-bound))
; Another row's coefficients.
(define-fun b ((v Variable)) Real (- 2.0))
(define-fun b.x.term ((v Variable)) Real (* (b v) (x v)))
; The sum of b.x.term over every Variable.
(define-fun b.x () Real (+ (b.x.term variable.1) (b.x.term variable.2)))
; The solution satisfies row b.
(define-fun b-holds () Bool (<= b.x b-bound))
; The weight on row b.
(define-fun weight () Real 3.0)
; The weight is not negative.
(define-fun weight-nonnegative () Bool (>= weight 0.0))
(define-fun empty.x.term ((v Variable)) Real (* 0.0 (x v)))
; The sum of empty.x.term over every Variable.
(define-fun empty.x () Real (+ (empty.x.term variable.1) (empty.x.term variable.2)))
(define-fun weighted.x.term ((v Variable)) Real (* weight (* (b v) (x v))))
; The sum of weighted.x.term over every Variable.
(define-fun weighted.x () Real (+ (weighted.x.term variable.1) (weighted.x.term variable.2)))
(define-fun combined.x.term ((v Variable)) Real (* (+ (a v) (* weight (b v))) (x v)))
; The sum of combined.x.term over every Variable.
(define-fun combined.x () Real (+ (combined.x.term variable.1) (combined.x.term variable.2)))

; The hypotheses.
(assert a-holds)
(assert b-holds)
(assert weight-nonnegative)
; By the lemma sum-zero.
(assert (=> (= (empty.x.term variable-1) 0.0) (= empty.x 0.0)))
; By the lemma sum-scale.
(assert
  (=>
    (= (weighted.x.term variable-2) (* weight (b.x.term variable-2)))
    (= weighted.x (* weight b.x))))
; By the lemma sum-add.
(assert
  (=>
    (= (combined.x.term variable-3) (+ (a.x.term variable-3) (weighted.x.term variable-3)))
    (= combined.x (+ a.x weighted.x))))

(check-sat)
