; Mutant of enough-room-after-step: the hypothesis one-product is dropped.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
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
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The machine that the step chooses.
(declare-fun machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)

; No option but downtime.
(define-fun no-options () Bool (and (not pool) (not whole-units) (not no-split)))
; A machine has a positive quota for one product at most.
(define-fun one-product ((m Machine) (p Product)) Bool true)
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
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
; Whether a machine may take the job in hand.
(define-fun is-candidate ((m Machine)) Bool
  (and
    (route m product)
    (step-candidate (work-left job) (quota-left m product) (seconds-left m) (rate m product))))
; The job has work left, and the machine is a candidate.
(define-fun step-taken () Bool (and (> (work-left job) 0.0) (is-candidate machine)))
; The units of a product that a machine could still make, so far.
(define-fun room ((m Machine) (p Product)) Real
  (ite (route m p) (least (quota-left m p) (quotient (seconds-left m) (rate m p))) 0.0))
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
; The units of a product that a machine could still make, after the step.
(define-fun room-after-step ((m Machine) (p Product)) Real
  (ite
    (route m p)
    (least (quota-left-after-step m p) (quotient (seconds-left-after-step m) (rate m p)))
    0.0))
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
; A step takes from its machine's room what it takes from the job.
(define-fun time-is-room () Bool
  (=
    (- (room machine product) (room-after-step machine product))
    (- (work-left job) (work-left-after-step job))))
(define-fun work-for.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left j) 0.0))
; The work left for a product, so far. The sum of work-for.term over every Job.
(define-fun work-for ((p Product)) Real (+ (work-for.term p job.1) (work-for.term p job.2)))
(define-fun room-for.term ((p Product) (m Machine)) Real (room m p))
; The room for a product, so far. The sum of room-for.term over every Machine.
(define-fun room-for ((p Product)) Real
  (+ (room-for.term p machine.1) (room-for.term p machine.2)))
; The room for a product covers the work left, so far.
(define-fun enough-room ((p Product)) Bool (<= (work-for p) (room-for p)))
(define-fun work-for-after-step.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left-after-step j) 0.0))
; The work left for a product, after the step. The sum of work-for-after-step.term over every Job.
(define-fun work-for-after-step ((p Product)) Real
  (+ (work-for-after-step.term p job.1) (work-for-after-step.term p job.2)))
(define-fun room-for-after-step.term ((p Product) (m Machine)) Real (room-after-step m p))
; The room for a product, after the step. The sum of room-for-after-step.term over every Machine.
(define-fun room-for-after-step ((p Product)) Real
  (+ (room-for-after-step.term p machine.1) (room-for-after-step.term p machine.2)))
; The room for a product covers the work left, after the step.
(define-fun enough-room-after-step ((p Product)) Bool
  (<= (work-for-after-step p) (room-for-after-step p)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert no-options)
(assert
  (and
    (one-product machine.1 product.1)
    (one-product machine.1 product.2)
    (one-product machine.2 product.1)
    (one-product machine.2 product.2)))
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
(assert time-is-room)
(assert (and (enough-room product.1) (enough-room product.2)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-1 job)
      (= (work-for.term any-product job-1) (work-for-after-step.term any-product job-1)))
    (=
      (- (work-for-after-step any-product) (work-for any-product))
      (- (work-for-after-step.term any-product job) (work-for.term any-product job)))))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct machine-2 machine)
      (= (room-for.term any-product machine-2) (room-for-after-step.term any-product machine-2)))
    (=
      (- (room-for-after-step any-product) (room-for any-product))
      (- (room-for-after-step.term any-product machine) (room-for.term any-product machine)))))
; The claim, denied.
(assert (not (enough-room-after-step any-product)))
; Tables are read only where they are right.
(assert
  (and
    (tabulated (least (work-left job) (quotient (seconds-left machine) (rate machine product))))
    (tabulated
      (least
        (work-left job)
        (least
          (quota-left machine product)
          (quotient (seconds-left machine) (rate machine product)))))))

(check-sat)
