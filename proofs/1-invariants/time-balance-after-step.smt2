; Claim time-balance-after-step: Residual and allocations add up to the machine's time, after the
; step.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The seconds that a machine's allocations take, so far. The sum of used.term over every Job.
(declare-fun used (Machine) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; The job in hand.
(declare-fun job () Job)
(declare-fun any-machine () Machine)
; The machine that the step chooses.
(declare-fun machine () Machine)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; The seconds that a machine's allocations take, after the step. The sum of used-after-step.term
; over every Job.
(declare-fun used-after-step (Machine) Real)

(define-fun used.term ((m Machine) (j Job)) Real (* (allocated j m) (rate m (product-of j))))
; Residual and allocations add up to the machine's time, so far.
(define-fun time-balance ((m Machine)) Bool (= (+ (seconds-left m) (used m)) (available m)))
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
(define-fun used-after-step.term ((m Machine) (j Job)) Real
  (* (allocated-after-step j m) (rate m (product-of j))))
; The seconds left after the step.
(define-fun step-seconds ((w Real) (q Real) (s Real) (t Real)) Real
  (- s (* (step-amount w q s t) t)))
; A machine's residual time, after the step.
(define-fun seconds-left-after-step ((m Machine)) Real
  (ite
    (= m machine)
    (step-seconds
      (work-left job)
      (quota-left machine product)
      (seconds-left machine)
      (rate machine product))
    (seconds-left m)))
; Residual and allocations add up to the machine's time, after the step.
(define-fun time-balance-after-step ((m Machine)) Bool
  (= (+ (seconds-left-after-step m) (used-after-step m)) (available m)))

; The hypotheses.
(assert (and (time-balance any-machine) (time-balance machine)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-1 job)
      (= (used.term any-machine job-1) (used-after-step.term any-machine job-1)))
    (=
      (- (used-after-step any-machine) (used any-machine))
      (- (used-after-step.term any-machine job) (used.term any-machine job)))))
; The claim, denied.
(assert (not (time-balance-after-step any-machine)))

(check-sat)
