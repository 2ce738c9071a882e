; Claim within-quota-after-step: Unless work is pooled, no quota is exceeded, after the step.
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
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; A machine's allocations of a product, so far. The sum of made.term over every Job.
(declare-fun made (Machine Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
; A machine's allocations of a product, after the step. The sum of made-after-step.term over every
; Job.
(declare-fun made-after-step (Machine Product) Real)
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
; No quantity is below zero.
(define-fun rule-nonnegative ((j Job) (m Machine) (p Product)) Bool
  (and (>= (planned j) 0.0) (>= (quota m p) 0.0)))
(define-fun made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated j m) 0.0))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; Unless work is pooled, residual and allocations add up to the quota, so far.
(define-fun quota-balance ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left m p) (made m p)) (allowed m p))))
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
; The least of the work left, the quota left unless pooled, and what there is time for.
(define-fun most ((m Machine)) Real
  (least
    (work-left job)
    (ite
      pool
      (quotient (seconds-left m) (rate m product))
      (least (quota-left m product) (quotient (seconds-left m) (rate m product))))))
; Unless work is pooled, no quota is exceeded, after the step.
(define-fun within-quota-after-step ((m Machine) (p Product)) Bool
  (=> (not pool) (<= (made-after-step m p) (quota m p))))

; The hypotheses.
(assert
  (and
    (rates-positive job machine product)
    (rates-positive job machine any-product)
    (rates-positive job any-machine product)
    (rates-positive job any-machine any-product)
    (rates-positive job-1 machine product)
    (rates-positive job-1 machine any-product)
    (rates-positive job-1 any-machine product)
    (rates-positive job-1 any-machine any-product)))
(assert
  (and
    (none-negative job machine product)
    (none-negative job machine any-product)
    (none-negative job any-machine product)
    (none-negative job any-machine any-product)
    (none-negative job-1 machine product)
    (none-negative job-1 machine any-product)
    (none-negative job-1 any-machine product)
    (none-negative job-1 any-machine any-product)))
(assert step-taken)
(assert
  (and
    (rule-nonnegative job machine product)
    (rule-nonnegative job machine any-product)
    (rule-nonnegative job any-machine product)
    (rule-nonnegative job any-machine any-product)
    (rule-nonnegative job-1 machine product)
    (rule-nonnegative job-1 machine any-product)
    (rule-nonnegative job-1 any-machine product)
    (rule-nonnegative job-1 any-machine any-product)))
(assert
  (and
    (quota-balance machine product)
    (quota-balance machine any-product)
    (quota-balance any-machine product)
    (quota-balance any-machine any-product)))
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
(assert (not (within-quota-after-step any-machine any-product)))

(check-sat)
