; Mutant of time-balance-after-step: the time left is not updated.
;
; Here any sort has two elements, and any sum is written out. So sat is a real counterexample.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; The job in hand.
(declare-fun job () Job)
(declare-fun any-machine () Machine)
; The machine that the step chooses.
(declare-fun machine () Machine)
; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)

; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
(define-fun used.term ((m Machine) (j Job)) Real (* (allocated j m) (rate m (product-of j))))
; The seconds that a machine's allocations take, so far. The sum of used.term over every Job.
(define-fun used ((m Machine)) Real (+ (used.term m job.1) (used.term m job.2)))
; Residual and allocations add up to the machine's time, so far.
(define-fun time-balance ((m Machine)) Bool (= (+ (seconds-left m) (used m)) (available m)))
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
; The seconds that a machine's allocations take, after the step. The sum of used-after-step.term
; over every Job.
(define-fun used-after-step ((m Machine)) Real
  (+ (used-after-step.term m job.1) (used-after-step.term m job.2)))
; The seconds left after the step.
(define-fun step-seconds ((w Real) (q Real) (s Real) (t Real)) Real s)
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
; Residual and allocations add up to the machine's time, after the step.
(define-fun time-balance-after-step ((m Machine)) Bool
  (= (+ (seconds-left-after-step m) (used-after-step m)) (available m)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert (and (time-balance machine.1) (time-balance machine.2)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-1 job)
      (= (used.term any-machine job-1) (used-after-step.term any-machine job-1)))
    (=
      (- (used-after-step any-machine) (used any-machine))
      (- (used-after-step.term any-machine job) (used.term any-machine job)))))
; The claim, denied.
(assert (not (time-balance-after-step any-machine)))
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
