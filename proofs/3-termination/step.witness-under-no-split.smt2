; Witness for the hypotheses of candidates, exhausts, takes-some, nothing-grows.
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
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
(declare-fun any-machine () Machine)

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
; The units that the step assigns.
(define-fun taken () Real
  (step-amount
    (work-left job)
    (quota-left machine product)
    (seconds-left machine)
    (rate machine product)))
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
; A step takes the same units from the job, the quota and what the machine has time for.
(define-fun subtracts () Bool
  (and
    (= (work-left-after-step job) (- (work-left job) taken))
    (=>
      (not pool)
      (= (quota-left-after-step machine product) (- (quota-left machine product) taken)))
    (=
      (quotient (seconds-left-after-step machine) (rate machine product))
      (- (quotient (seconds-left machine) (rate machine product)) taken))))
; A unit takes time, of any product and so of any job's.
(define-fun rates-positive ((j Job) (m Machine) (p Product)) Bool
  (and (> (rate m p) 0.0) (> (rate m (product-of j)) 0.0)))
; A step assigns a positive amount.
(define-fun takes-some () Bool (> taken 0.0))
; One setting of the options, on a day with work.
(define-fun under-no-split ((j Job)) Bool
  (and (not pool) (not whole-units) no-split (> (planned j) 0.0)))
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
(assert step-taken)
(assert subtracts)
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
(assert takes-some)
(assert (and (under-no-split job.1) (under-no-split job.2)))
; By the lemma whole-floor.
(assert
  (and
    (is-whole (floor (most any-machine)))
    (or
      (<= (floor (most any-machine)) (- 1.0))
      (= (floor (most any-machine)) 0.0)
      (>= (floor (most any-machine)) 1.0))
    (<= (floor (most any-machine)) (most any-machine))
    (< (most any-machine) (+ (floor (most any-machine)) 1.0))))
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
    (tabulated (most any-machine))
    (tabulated (floor (most any-machine)))
    (tabulated (most machine))
    (tabulated (floor (most machine)))))

(check-sat)
