; Claim work-balance-after-step: Residual and allocations add up to the job, after the step.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; A job's allocations, so far. The sum of given.term over every Machine.
(declare-fun given (Job) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
; The machine that the step chooses.
(declare-fun machine () Machine)
(declare-fun any-job () Job)
; The job in hand.
(declare-fun job () Job)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; A job's allocations, after the step. The sum of given-after-step.term over every Machine.
(declare-fun given-after-step (Job) Real)

(define-fun given.term ((j Job) (m Machine)) Real (allocated j m))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; Residual and allocations add up to the job, so far.
(define-fun work-balance ((j Job)) Bool (= (+ (work-left j) (given j)) (size j)))
; The product in hand.
(define-fun product () Product (product-of job))
; The units that the step assigns.
(define-fun taken () Real
  (step-amount
    (work-left job)
    (quota-left machine product)
    (seconds-left machine)
    (rate machine product)))
; The units of a job that a machine was given, after the step.
(define-fun allocated-after-step ((j Job) (m Machine)) Real
  (+ (allocated j m) (ite (and (= j job) (= m machine)) taken 0.0)))
(define-fun given-after-step.term ((j Job) (m Machine)) Real (allocated-after-step j m))
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real (- w (step-amount w q s t)))
; A job's residual, after the step.
(define-fun work-left-after-step ((j Job)) Real
  (ite
    (= j job)
    (step-work
      (work-left job)
      (quota-left machine product)
      (seconds-left machine)
      (rate machine product))
    (work-left j)))
; Residual and allocations add up to the job, after the step.
(define-fun work-balance-after-step ((j Job)) Bool
  (= (+ (work-left-after-step j) (given-after-step j)) (size j)))

; The hypotheses.
(assert (and (work-balance any-job) (work-balance job)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct machine-1 machine)
      (= (given.term any-job machine-1) (given-after-step.term any-job machine-1)))
    (=
      (- (given-after-step any-job) (given any-job))
      (- (given-after-step.term any-job machine) (given.term any-job machine)))))
; The claim, denied.
(assert (not (work-balance-after-step any-job)))

(check-sat)
