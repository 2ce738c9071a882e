; Claim compatible-after-step: Every machine can make what it was given, after the step.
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
; The job in hand.
(declare-fun job () Job)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; Whether the machine is a candidate. The proof needs no definition.
(declare-fun step-candidate (Real Real Real Real) Bool)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)

; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; The product in hand.
(define-fun product () Product (product-of job))
; Whether a machine may take the job in hand.
(define-fun is-candidate ((m Machine)) Bool
  (and
    (route m product)
    (step-candidate (work-left job) (quota-left m product) (seconds-left m) (rate m product))))
; The job has work left, and the machine is a candidate.
(define-fun step-taken () Bool (and (> (work-left job) 0.0) (is-candidate machine)))
; Every machine can make what it was given, so far.
(define-fun compatible ((j Job) (m Machine)) Bool
  (=> (> (allocated j m) 0.0) (can-make m (product-of j))))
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
; Every machine can make what it was given, after the step.
(define-fun compatible-after-step ((j Job) (m Machine)) Bool
  (=> (> (allocated-after-step j m) 0.0) (can-make m (product-of j))))

; The hypotheses.
(assert step-taken)
(assert
  (and
    (compatible job machine)
    (compatible job any-machine)
    (compatible any-job machine)
    (compatible any-job any-machine)))
; The claim, denied.
(assert (not (compatible-after-step any-job any-machine)))

(check-sat)
