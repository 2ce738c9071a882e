; Claim whole-left-after-step: Under --whole-units, residual work and quotas are whole, after the
; step.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; The job in hand.
(declare-fun job () Job)
; The work left after the step. The proof needs no definition.
(declare-fun step-work (Real Real Real Real) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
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
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; The quota left after the step. The proof needs no definition.
(declare-fun step-quota (Real Real Real Real) Real)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; The seconds left after the step. The proof needs no definition.
(declare-fun step-seconds (Real Real Real Real) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; Neither --pool nor --no-split.
(define-fun quotas-stated () Bool (and (not pool) (not no-split)))
; The product in hand.
(define-fun product () Product (product-of job))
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
; The units that the step assigns.
(define-fun taken () Real
  (step-amount
    (work-left job)
    (quota-left machine product)
    (seconds-left machine)
    (rate machine product)))
; The residual quota, after the step.
(define-fun quota-left-after-step ((m Machine) (p Product)) Real
  (ite
    (and (= m machine) (= p product))
    (step-quota
      (work-left job)
      (quota-left machine product)
      (seconds-left machine)
      (rate machine product))
    (quota-left m p)))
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
; A step takes the same units from the job, the quota and what the machine has time for.
(define-fun subtracts () Bool
  (and
    (= (work-left-after-step job) (- (work-left job) taken))
    (=>
      (not pool)
      (= (quota-left-after-step machine product) (- (quota-left machine product) taken)))
    (=
      (quotient (seconds-left-after-step machine) (rate machine product))
      (- (quotient (seconds-left machine) (rate machine product)) taken))))
; Under --whole-units a step assigns a whole number.
(define-fun takes-whole () Bool (=> whole-units (is-whole taken)))
; Under --whole-units, residual work and quotas are whole, so far.
(define-fun whole-left ((j Job) (m Machine) (p Product)) Bool
  (=> whole-units (and (is-whole (work-left j)) (is-whole (quota-left m p)))))
; Under --whole-units, residual work and quotas are whole, after the step.
(define-fun whole-left-after-step ((j Job) (m Machine) (p Product)) Bool
  (=>
    whole-units
    (and (is-whole (work-left-after-step j)) (is-whole (quota-left-after-step m p)))))

; The hypotheses.
(assert quotas-stated)
(assert subtracts)
(assert takes-whole)
(assert
  (and
    (whole-left job machine product)
    (whole-left job machine any-product)
    (whole-left job any-machine product)
    (whole-left job any-machine any-product)
    (whole-left any-job machine product)
    (whole-left any-job machine any-product)
    (whole-left any-job any-machine product)
    (whole-left any-job any-machine any-product)))
; By the lemma whole-minus.
(assert
  (=> (and (is-whole (work-left job)) (is-whole taken)) (is-whole (- (work-left job) taken))))
; By the lemma whole-minus.
(assert
  (=>
    (and (is-whole (quota-left machine product)) (is-whole taken))
    (is-whole (- (quota-left machine product) taken))))
; The claim, denied.
(assert (not (whole-left-after-step any-job any-machine any-product)))

(check-sat)
