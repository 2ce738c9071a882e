; Claim within-time-after-step: No machine works beyond its effective capacity, or beyond what
; downtime leaves of it, after the step.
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
; Effective capacity, in seconds.
(declare-fun capacity (Machine) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; The seconds that a machine's allocations take, so far. The sum of used.term over every Job.
(declare-fun used (Machine) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
(declare-fun any-machine () Machine)
; The seconds that a machine's allocations take, after the step. The sum of used-after-step.term
; over every Job.
(declare-fun used-after-step (Machine) Real)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)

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
; Every changeover fits its day.
(define-fun capacity-nonnegative ((m Machine)) Bool (>= (capacity m) 0.0))
; Downtime and carried changeovers never add time, and never leave less than none.
(define-fun time-in-range ((m Machine)) Bool
  (and (>= (available m) 0.0) (<= (available m) (ite (> (capacity m) 0.0) (capacity m) 0.0))))
(define-fun used.term ((m Machine) (j Job)) Real (* (allocated j m) (rate m (product-of j))))
; Residual and allocations add up to the machine's time, so far.
(define-fun time-balance ((m Machine)) Bool (= (+ (seconds-left m) (used m)) (available m)))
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
; The least of the work left, the quota left unless pooled, and what there is time for.
(define-fun most ((m Machine)) Real
  (least
    (work-left job)
    (ite
      pool
      (quotient (seconds-left m) (rate m product))
      (least (quota-left m product) (quotient (seconds-left m) (rate m product))))))
; No machine works beyond its effective capacity, or beyond what downtime leaves of it, after the
; step.
(define-fun within-time-after-step ((m Machine)) Bool
  (and (<= (used-after-step m) (available m)) (<= (used-after-step m) (capacity m))))

; The hypotheses.
(assert
  (and
    (rates-positive job machine product)
    (rates-positive job any-machine product)
    (rates-positive job-1 machine product)
    (rates-positive job-1 any-machine product)))
(assert
  (and
    (none-negative job machine product)
    (none-negative job any-machine product)
    (none-negative job-1 machine product)
    (none-negative job-1 any-machine product)))
(assert step-taken)
(assert (and (capacity-nonnegative machine) (capacity-nonnegative any-machine)))
(assert (and (time-in-range machine) (time-in-range any-machine)))
(assert (and (time-balance machine) (time-balance any-machine)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-1 job)
      (= (used.term any-machine job-1) (used-after-step.term any-machine job-1)))
    (=
      (- (used-after-step any-machine) (used any-machine))
      (- (used-after-step.term any-machine job) (used.term any-machine job)))))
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
(assert (not (within-time-after-step any-machine)))

(check-sat)
