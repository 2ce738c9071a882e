; Claim fits-after-step: Every machine has time for all its residual quotas, after the step.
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
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The seconds that a machine's residual quotas would take, so far. The sum of booked.term over every
; Product.
(declare-fun booked (Machine) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
; What a job makes.
(declare-fun product-of (Job) Product)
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
; The seconds that a machine's residual quotas would take, after the step. The sum of
; booked-after-step.term over every Product.
(declare-fun booked-after-step (Machine) Real)

; Neither --pool nor --no-split.
(define-fun quotas-stated () Bool (and (not pool) (not no-split)))
(define-fun booked.term ((m Machine) (p Product)) Real (* (quota-left m p) (rate m p)))
; Every machine has time for all its residual quotas, so far.
(define-fun fits ((m Machine)) Bool (<= (booked m) (seconds-left m)))
; The product in hand.
(define-fun product () Product (product-of job))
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
(define-fun booked-after-step.term ((m Machine) (p Product)) Real
  (* (quota-left-after-step m p) (rate m p)))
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
; Every machine has time for all its residual quotas, after the step.
(define-fun fits-after-step ((m Machine)) Bool
  (<= (booked-after-step m) (seconds-left-after-step m)))

; The hypotheses.
(assert quotas-stated)
(assert (and (fits any-machine) (fits machine)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct product-1 product)
      (= (booked.term any-machine product-1) (booked-after-step.term any-machine product-1)))
    (=
      (- (booked-after-step any-machine) (booked any-machine))
      (- (booked-after-step.term any-machine product) (booked.term any-machine product)))))
; The claim, denied.
(assert (not (fits-after-step any-machine)))

(check-sat)
