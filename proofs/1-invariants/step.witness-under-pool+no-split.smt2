; Witness for the hypotheses of work-balance-after-step, quota-balance-after-step,
; time-balance-after-step, none-negative-after-step, subtracts, takes-most, takes-whole.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Whether --pool is on.
(declare-fun pool () Bool)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; The job in hand.
(declare-fun job () Job)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; The machine that the step chooses.
(declare-fun machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-2 () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-3 () Job)

(define-fun given.term ((j Job) (m Machine)) Real (allocated j m))
; A job's allocations, so far. The sum of given.term over every Machine.
(define-fun given ((j Job)) Real (+ (given.term j machine.1) (given.term j machine.2)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; Residual and allocations add up to the job, so far.
(define-fun work-balance ((j Job)) Bool (= (+ (work-left j) (given j)) (size j)))
(define-fun made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated j m) 0.0))
; A machine's allocations of a product, so far. The sum of made.term over every Job.
(define-fun made ((m Machine) (p Product)) Real (+ (made.term m p job.1) (made.term m p job.2)))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; Unless work is pooled, residual and allocations add up to the quota, so far.
(define-fun quota-balance ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left m p) (made m p)) (allowed m p))))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
(define-fun used.term ((m Machine) (j Job)) Real (* (allocated j m) (rate m (product-of j))))
; The seconds that a machine's allocations take, so far. The sum of used.term over every Job.
(define-fun used ((m Machine)) Real (+ (used.term m job.1) (used.term m job.2)))
; Residual and allocations add up to the machine's time, so far.
(define-fun time-balance ((m Machine)) Bool (= (+ (seconds-left m) (used m)) (available m)))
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
; One setting of the options, on a day with work.
(define-fun under-pool+no-split ((j Job)) Bool
  (and pool (not whole-units) no-split (> (planned j) 0.0)))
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
(define-fun given-after-step.term ((j Job) (m Machine)) Real (allocated-after-step j m))
; A job's allocations, after the step. The sum of given-after-step.term over every Machine.
(define-fun given-after-step ((j Job)) Real
  (+ (given-after-step.term j machine.1) (given-after-step.term j machine.2)))
(define-fun made-after-step.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated-after-step j m) 0.0))
; A machine's allocations of a product, after the step. The sum of made-after-step.term over every
; Job.
(define-fun made-after-step ((m Machine) (p Product)) Real
  (+ (made-after-step.term m p job.1) (made-after-step.term m p job.2)))
(define-fun used-after-step.term ((m Machine) (j Job)) Real
  (* (allocated-after-step j m) (rate m (product-of j))))
; The seconds that a machine's allocations take, after the step. The sum of used-after-step.term
; over every Job.
(define-fun used-after-step ((m Machine)) Real
  (+ (used-after-step.term m job.1) (used-after-step.term m job.2)))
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
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (work-balance job.1) (work-balance job.2)))
(assert
  (and
    (quota-balance machine.1 product.1)
    (quota-balance machine.1 product.2)
    (quota-balance machine.2 product.1)
    (quota-balance machine.2 product.2)))
(assert (and (time-balance machine.1) (time-balance machine.2)))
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
(assert (and (under-pool+no-split job.1) (under-pool+no-split job.2)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct machine-1 machine)
      (= (given.term any-job machine-1) (given-after-step.term any-job machine-1)))
    (=
      (- (given-after-step any-job) (given any-job))
      (- (given-after-step.term any-job machine) (given.term any-job machine)))))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-2 job)
      (=
        (made.term any-machine any-product job-2)
        (made-after-step.term any-machine any-product job-2)))
    (=
      (- (made-after-step any-machine any-product) (made any-machine any-product))
      (-
        (made-after-step.term any-machine any-product job)
        (made.term any-machine any-product job)))))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-3 job)
      (= (used.term any-machine job-3) (used-after-step.term any-machine job-3)))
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
; Tables are read only where they are right.
(assert
  (and
    (tabulated (least (work-left job) (quotient (seconds-left machine) (rate machine product))))
    (tabulated
      (least
        (work-left job)
        (least
          (quota-left machine product)
          (quotient (seconds-left machine) (rate machine product)))))
    (tabulated (most machine))
    (tabulated (floor (most machine)))))

(check-sat)
