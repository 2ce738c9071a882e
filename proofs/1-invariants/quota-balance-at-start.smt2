; Claim quota-balance-at-start: Unless work is pooled, residual and allocations add up to the quota,
; at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; What a job makes.
(declare-fun product-of (Job) Product)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; A machine's allocations of a product, at the start of the day. The sum of made-at-start.term over
; every Job.
(declare-fun made-at-start (Machine Product) Real)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)

; The units of a job that a machine was given, at the start of the day.
(define-fun allocated-at-start ((j Job) (m Machine)) Real 0.0)
(define-fun made-at-start.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated-at-start j m) 0.0))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
; Unless work is pooled, residual and allocations add up to the quota, at the start of the day.
(define-fun quota-balance-at-start ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left-at-start m p) (made-at-start m p)) (allowed m p))))

; By the lemma sum-zero.
(assert
  (=>
    (= (made-at-start.term any-machine any-product job-1) 0.0)
    (= (made-at-start any-machine any-product) 0.0)))
; The claim, denied.
(assert (not (quota-balance-at-start any-machine any-product)))

(check-sat)
