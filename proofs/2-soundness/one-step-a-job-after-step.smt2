; Claim one-step-a-job-after-step: Under --no-split a job is untouched, or one machine has all of it
; that can be placed, after the step.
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
; Whether --no-split is on.
(declare-fun no-split () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; A number, rounded down.
(declare-fun floor (Real) Real)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; Whether a number is an integer.
(declare-fun is-whole (Real) Bool)
(declare-fun any-job () Job)
(declare-fun any-machine () Machine)

; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; The product in hand.
(define-fun product () Product (product-of job))
; The smaller of two numbers.
(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))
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
; Whether a job has work left (a whole unit, under --whole-units), so far.
(define-fun job-open ((j Job)) Bool
  (ite whole-units (>= (work-left j) 1.0) (> (work-left j) 0.0)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; Under --no-split a job is untouched, or one machine has all of it that can be placed, so far.
(define-fun one-step-a-job ((j Job) (m Machine)) Bool
  (=>
    no-split
    (and
      (=> (job-open j) (and (= (work-left j) (size j)) (= (allocated j m) 0.0)))
      (or (= (allocated j m) 0.0) (= (+ (allocated j m) (work-left j)) (size j))))))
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
; Whether a job has work left (a whole unit, under --whole-units), after the step.
(define-fun job-open-after-step ((j Job)) Bool
  (ite whole-units (>= (work-left-after-step j) 1.0) (> (work-left-after-step j) 0.0)))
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
; Under --no-split a job is untouched, or one machine has all of it that can be placed, after the
; step.
(define-fun one-step-a-job-after-step ((j Job) (m Machine)) Bool
  (=>
    no-split
    (and
      (=>
        (job-open-after-step j)
        (and (= (work-left-after-step j) (size j)) (= (allocated-after-step j m) 0.0)))
      (or
        (= (allocated-after-step j m) 0.0)
        (= (+ (allocated-after-step j m) (work-left-after-step j)) (size j))))))

; The hypotheses.
(assert step-taken)
(assert
  (and
    (one-step-a-job job machine)
    (one-step-a-job job any-machine)
    (one-step-a-job any-job machine)
    (one-step-a-job any-job any-machine)))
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
(assert (not (one-step-a-job-after-step any-job any-machine)))

(check-sat)
