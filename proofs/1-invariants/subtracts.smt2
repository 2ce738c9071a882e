; Claim subtracts: A step takes the same units from the job, the quota and what the machine has time
; for.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The job in hand.
(declare-fun job () Job)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Whether --pool is on.
(declare-fun pool () Bool)

; A unit takes time, of any product and so of any job's.
(define-fun rates-positive ((j Job) (m Machine) (p Product)) Bool
  (and (> (rate m p) 0.0) (> (rate m (product-of j)) 0.0)))
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real (- w (step-amount w q s t)))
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
; The quota left after the step.
(define-fun step-quota ((w Real) (q Real) (s Real) (t Real)) Real
  (ite pool q (- q (step-amount w q s t))))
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
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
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

; The hypotheses.
(assert (rates-positive job machine product))
; The claim, denied.
(assert (not subtracts))

(check-sat)
