; Claim quota-balance-after-step: Unless work is pooled, residual and allocations add up to the
; quota, after the step.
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
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; A machine's allocations of a product, so far. The sum of made.term over every Job.
(declare-fun made (Machine Product) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; The job in hand.
(declare-fun job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
; The machine that the step chooses.
(declare-fun machine () Machine)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; A machine's allocations of a product, after the step. The sum of made-after-step.term over every
; Job.
(declare-fun made-after-step (Machine Product) Real)

(define-fun made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated j m) 0.0))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; Unless work is pooled, residual and allocations add up to the quota, so far.
(define-fun quota-balance ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left m p) (made m p)) (allowed m p))))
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
(define-fun made-after-step.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated-after-step j m) 0.0))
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
; Unless work is pooled, residual and allocations add up to the quota, after the step.
(define-fun quota-balance-after-step ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left-after-step m p) (made-after-step m p)) (allowed m p))))

; The hypotheses.
(assert
  (and
    (quota-balance any-machine any-product)
    (quota-balance any-machine product)
    (quota-balance machine any-product)
    (quota-balance machine product)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-1 job)
      (=
        (made.term any-machine any-product job-1)
        (made-after-step.term any-machine any-product job-1)))
    (=
      (- (made-after-step any-machine any-product) (made any-machine any-product))
      (-
        (made-after-step.term any-machine any-product job)
        (made.term any-machine any-product job)))))
; The claim, denied.
(assert (not (quota-balance-after-step any-machine any-product)))

(check-sat)
