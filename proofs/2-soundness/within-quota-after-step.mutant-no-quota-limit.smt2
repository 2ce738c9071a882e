; Mutant of within-quota-after-step: the quota left is dropped from the minimum.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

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
; The machine that the step chooses.
(declare-fun machine () Machine)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)

; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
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
; A number, rounded down.
(define-fun floor ((r Real)) Real
  (ite
    (< r (- 1.0))
    (- 2.0)
    (ite
      (< r 0.0)
      (- 1.0)
      (ite
        (< r 1.0)
        0.0
        (ite (< r 2.0) 1.0 (ite (< r 3.0) 2.0 (ite (< r 4.0) 3.0 (ite (< r 5.0) 4.0 5.0))))))))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
; Exact division.
(define-fun quotient ((a Real) (b Real)) Real (/ a b))
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit.
(define-fun step-amount ((w Real) (q Real) (s Real) (t Real)) Real
  (ite whole-units (floor (least w (quotient s t))) (least w (quotient s t))))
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
; A machine's allocations of a product, so far. The sum of made.term over every Job.
(define-fun made ((m Machine) (p Product)) Real (+ (made.term m p job.1) (made.term m p job.2)))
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
; A machine's allocations of a product, after the step. The sum of made-after-step.term over every
; Job.
(define-fun made-after-step ((m Machine) (p Product)) Real
  (+ (made-after-step.term m p job.1) (made-after-step.term m p job.2)))
; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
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
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert
  (and
    (rates-positive job.1 machine.1 product.1)
    (rates-positive job.1 machine.1 product.2)
    (rates-positive job.1 machine.2 product.1)
    (rates-positive job.1 machine.2 product.2)
    (rates-positive job.2 machine.1 product.1)
    (rates-positive job.2 machine.1 product.2)
    (rates-positive job.2 machine.2 product.1)
    (rates-positive job.2 machine.2 product.2)))
(assert
  (and
    (none-negative job.1 machine.1 product.1)
    (none-negative job.1 machine.1 product.2)
    (none-negative job.1 machine.2 product.1)
    (none-negative job.1 machine.2 product.2)
    (none-negative job.2 machine.1 product.1)
    (none-negative job.2 machine.1 product.2)
    (none-negative job.2 machine.2 product.1)
    (none-negative job.2 machine.2 product.2)))
(assert step-taken)
(assert
  (and
    (rule-nonnegative job.1 machine.1 product.1)
    (rule-nonnegative job.1 machine.1 product.2)
    (rule-nonnegative job.1 machine.2 product.1)
    (rule-nonnegative job.1 machine.2 product.2)
    (rule-nonnegative job.2 machine.1 product.1)
    (rule-nonnegative job.2 machine.1 product.2)
    (rule-nonnegative job.2 machine.2 product.1)
    (rule-nonnegative job.2 machine.2 product.2)))
(assert
  (and
    (quota-balance machine.1 product.1)
    (quota-balance machine.1 product.2)
    (quota-balance machine.2 product.1)
    (quota-balance machine.2 product.2)))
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
; Tables are read only where they are right.
(assert
  (and
    (tabulated (least (work-left job) (quotient (seconds-left machine) (rate machine product))))
    (tabulated (most machine))
    (tabulated (floor (most machine)))))

(check-sat)
