; Mutant of work-balance-after-step: the work left is not updated.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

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
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-1 () Machine)
; The machine that the step chooses.
(declare-fun machine () Machine)
(declare-fun any-job () Job)
; The job in hand.
(declare-fun job () Job)
; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)

(define-fun given.term ((j Job) (m Machine)) Real (allocated j m))
; A job's allocations, so far. The sum of given.term over every Machine.
(define-fun given ((j Job)) Real (+ (given.term j machine.1) (given.term j machine.2)))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; Residual and allocations add up to the job, so far.
(define-fun work-balance ((j Job)) Bool (= (+ (work-left j) (given j)) (size j)))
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
; The product in hand.
(define-fun product () Product (product-of job))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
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
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real w)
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
; Residual and allocations add up to the job, after the step.
(define-fun work-balance-after-step ((j Job)) Bool
  (= (+ (work-left-after-step j) (given-after-step j)) (size j)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (work-balance job.1) (work-balance job.2)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct machine-1 machine)
      (= (given.term any-job machine-1) (given-after-step.term any-job machine-1)))
    (=
      (- (given-after-step any-job) (given any-job))
      (- (given-after-step.term any-job machine) (given.term any-job machine)))))
; The claim, denied.
(assert (not (work-balance-after-step any-job)))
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
