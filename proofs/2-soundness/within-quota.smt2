; Claim within-quota: Unless work is pooled, no quota is exceeded, so far.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; Whether --pool is on.
(declare-fun pool () Bool)
; What a job makes.
(declare-fun product-of (Job) Product)
; A machine's allocations of a product, so far. The sum of made.term over every Job.
(declare-fun made (Machine Product) Real)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
(declare-fun any-job () Job)

; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
(define-fun made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated j m) 0.0))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; Unless work is pooled, residual and allocations add up to the quota, so far.
(define-fun quota-balance ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left m p) (made m p)) (allowed m p))))
; Unless work is pooled, no quota is exceeded, so far.
(define-fun within-quota ((m Machine) (p Product)) Bool
  (=> (not pool) (<= (made m p) (quota m p))))

; The hypotheses.
(assert (rule-nonnegative any-job any-machine any-product))
(assert (none-negative any-job any-machine any-product))
(assert (quota-balance any-machine any-product))
; The claim, denied.
(assert (not (within-quota any-machine any-product)))

(check-sat)
