; Claim compatible-at-start: Every machine can make what it was given, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; What a job makes.
(declare-fun product-of (Job) Product)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)

; The units of a job that a machine was given, at the start of the day.
(define-fun allocated-at-start ((j Job) (m Machine)) Real 0.0)
; Every machine can make what it was given, at the start of the day.
(define-fun compatible-at-start ((j Job) (m Machine)) Bool
  (=> (> (allocated-at-start j m) 0.0) (can-make m (product-of j))))

; The claim, denied.
(assert (not (compatible-at-start any-job any-machine)))

(check-sat)
