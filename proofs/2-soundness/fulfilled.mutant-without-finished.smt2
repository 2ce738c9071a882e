; Mutant of fulfilled: the hypothesis finished is dropped.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
(declare-fun any-job () Job)

; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
(define-fun given.term ((j Job) (m Machine)) Real (allocated j m))
; A job's allocations, so far. The sum of given.term over every Machine.
(define-fun given ((j Job)) Real (+ (given.term j machine.1) (given.term j machine.2)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; Residual and allocations add up to the job, so far.
(define-fun work-balance ((j Job)) Bool (= (+ (work-left j) (given j)) (size j)))
; No job has a residual.
(define-fun finished ((j Job)) Bool true)
; Each job's allocations add up to the plan.
(define-fun fulfilled ((j Job)) Bool (= (given j) (planned j)))

; The hypotheses.
(assert
  (and
    (rule-nonnegative job.1 machine.1 product.1)
    (rule-nonnegative job.1 machine.1 product.2)
    (rule-nonnegative job.1 machine.2 product.1)
    (rule-nonnegative job.1 machine.2 product.2)
    (rule-nonnegative job.2 machine.1 product.1)
    (rule-nonnegative job.2 machine.1 product.2)
    (rule-nonnegative job.2 machine.2 product.1)
    (rule-nonnegative job.2 machine.2 product.2)))
(assert (and (work-balance job.1) (work-balance job.2)))
(assert (and (finished job.1) (finished job.2)))
; The claim, denied.
(assert (not (fulfilled any-job)))

(check-sat)
