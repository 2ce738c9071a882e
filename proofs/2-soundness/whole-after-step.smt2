; Claim whole-after-step: Under --whole-units every allocation is whole, after the step.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The job in hand.
(declare-fun job () Job)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; What a job makes.
(declare-fun product-of (Job) Product)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)

; The product in hand.
(define-fun product () Product (product-of job))
; The units that the step assigns.
(define-fun taken () Real
  (step-amount
    (work-left job)
    (quota-left machine product)
    (seconds-left machine)
    (rate machine product)))
; Under --whole-units a step assigns a whole number.
(define-fun takes-whole () Bool (=> whole-units (is-whole taken)))
; Under --whole-units every allocation is whole, so far.
(define-fun whole ((j Job) (m Machine)) Bool (=> whole-units (is-whole (allocated j m))))
; The units of a job that a machine was given, after the step.
(define-fun allocated-after-step ((j Job) (m Machine)) Real
  (+ (allocated j m) (ite (and (= j job) (= m machine)) taken 0.0)))
; Under --whole-units every allocation is whole, after the step.
(define-fun whole-after-step ((j Job) (m Machine)) Bool
  (=> whole-units (is-whole (allocated-after-step j m))))

; The hypotheses.
(assert takes-whole)
(assert
  (and
    (whole job machine)
    (whole job any-machine)
    (whole any-job machine)
    (whole any-job any-machine)))
; By the lemma whole-plus.
(assert
  (=>
    (and (is-whole (allocated job machine)) (is-whole taken))
    (is-whole (+ (allocated job machine) taken))))
; The claim, denied.
(assert (not (whole-after-step any-job any-machine)))

(check-sat)
