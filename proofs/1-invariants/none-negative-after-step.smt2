; Claim none-negative-after-step: No residual or allocation is below zero, after the step.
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
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; The job in hand.
(declare-fun job () Job)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; A number, rounded down.
(declare-fun floor (Real) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; A unit takes time, of any product and so of any job's.
(define-fun rates-positive ((j Job) (m Machine) (p Product)) Bool
  (and (> (rate m p) 0.0) (> (rate m (product-of j)) 0.0)))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; The product in hand.
(define-fun product () Product (product-of job))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit.
(define-fun step-amount ((w Real) (q Real) (s Real) (t Real)) Real
  (ite
    pool
    (ite whole-units (floor (least w (quotient s t))) (least w (quotient s t)))
    (ite
      whole-units
      (floor (least w (least q (quotient s t))))
      (least w (least q (quotient s t))))))
; Whether the machine is a candidate.
(define-fun step-candidate ((w Real) (q Real) (s Real) (t Real)) Bool
  (ite
    pool
    (ite
      no-split
      (and (< 0.0 (step-amount w q s t)) (>= (quotient s t) w))
      (< 0.0 (step-amount w q s t)))
    (ite
      no-split
      (and (< 0.0 (step-amount w q s t)) (>= (least q (quotient s t)) w))
      (< 0.0 (step-amount w q s t)))))
; Whether a machine may take the job in hand.
(define-fun is-candidate ((m Machine)) Bool
  (and
    (route m product)
    (step-candidate (work-left job) (quota-left m product) (seconds-left m) (rate m product))))
; The job has work left, and the machine is a candidate.
(define-fun step-taken () Bool (and (> (work-left job) 0.0) (is-candidate machine)))
; The least of the work left, the quota left unless pooled, and what there is time for.
(define-fun most ((m Machine)) Real
  (least
    (work-left job)
    (ite
      pool
      (quotient (seconds-left m) (rate m product))
      (least (quota-left m product) (quotient (seconds-left m) (rate m product))))))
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
; No residual or allocation is below zero, after the step.
(define-fun none-negative-after-step ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left-after-step j) 0.0)
    (>= (quota-left-after-step m p) 0.0)
    (>= (seconds-left-after-step m) 0.0)
    (>= (allocated-after-step j m) 0.0)))

; The hypotheses.
(assert
  (and
    (rates-positive job machine product)
    (rates-positive job machine any-product)
    (rates-positive job any-machine product)
    (rates-positive job any-machine any-product)
    (rates-positive any-job machine product)
    (rates-positive any-job machine any-product)
    (rates-positive any-job any-machine product)
    (rates-positive any-job any-machine any-product)))
(assert
  (and
    (none-negative job machine product)
    (none-negative job machine any-product)
    (none-negative job any-machine product)
    (none-negative job any-machine any-product)
    (none-negative any-job machine product)
    (none-negative any-job machine any-product)
    (none-negative any-job any-machine product)
    (none-negative any-job any-machine any-product)))
(assert step-taken)
; By the lemma whole-floor.
(assert
  (and
    (is-whole (floor (most machine)))
    (or
      (<= (floor (most machine)) (- 1.0))
      (= (floor (most machine)) 0.0)
      (>= (floor (most machine)) 1.0))
    (<= (floor (most machine)) (most machine))
    (< (most machine) (+ (floor (most machine)) 1.0))))
; The claim, denied.
(assert (not (none-negative-after-step any-job any-machine any-product)))

(check-sat)
