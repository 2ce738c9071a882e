; Claim fulfilled: Each job's allocations add up to the plan.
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
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; A job's allocations, so far. The sum of given.term over every Machine.
(declare-fun given (Job) Real)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
(define-fun given.term ((j Job) (m Machine)) Real (allocated j m))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; Residual and allocations add up to the job, so far.
(define-fun work-balance ((j Job)) Bool (= (+ (work-left j) (given j)) (size j)))
; No job has a residual.
(define-fun finished ((j Job)) Bool (= (work-left j) 0.0))
; Each job's allocations add up to the plan.
(define-fun fulfilled ((j Job)) Bool (= (given j) (planned j)))

; The hypotheses.
(assert (rule-nonnegative any-job any-machine any-product))
(assert (work-balance any-job))
(assert (finished any-job))
; The claim, denied.
(assert (not (fulfilled any-job)))

(check-sat)
