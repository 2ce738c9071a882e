; Mutant of quota-balance-after-step: the quota left is not updated.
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
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; The job in hand.
(declare-fun job () Job)
(declare-fun any-machine () Machine)
(declare-fun any-product () Product)
; The machine that the step chooses.
(declare-fun machine () Machine)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)

(define-fun made.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated j m) 0.0))
; A machine's allocations of a product, so far. The sum of made.term over every Job.
(define-fun made ((m Machine) (p Product)) Real (+ (made.term m p job.1) (made.term m p job.2)))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; Unless work is pooled, residual and allocations add up to the quota, so far.
(define-fun quota-balance ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left m p) (made m p)) (allowed m p))))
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
(define-fun made-after-step.term ((m Machine) (p Product) (j Job)) Real
  (ite (= (product-of j) p) (allocated-after-step j m) 0.0))
; A machine's allocations of a product, after the step. The sum of made-after-step.term over every
; Job.
(define-fun made-after-step ((m Machine) (p Product)) Real
  (+ (made-after-step.term m p job.1) (made-after-step.term m p job.2)))
; The quota left after the step.
(define-fun step-quota ((w Real) (q Real) (s Real) (t Real)) Real q)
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
; Unless work is pooled, residual and allocations add up to the quota, after the step.
(define-fun quota-balance-after-step ((m Machine) (p Product)) Bool
  (=> (not pool) (= (+ (quota-left-after-step m p) (made-after-step m p)) (allowed m p))))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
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
; The claim, denied.
(assert (not (quota-balance-after-step any-machine any-product)))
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
