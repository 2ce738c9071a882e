; Witness for the hypotheses of fits-after-step, covered-after-step, usable-after-step,
; whole-left-after-step, a-unit-left, quota-binds.
;
; Here any sort has two elements, and any sum is written out. So sat shows that these hypotheses can
; all hold at once, everywhere.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status sat)

(declare-datatype Job ((job.1) (job.2)))
(declare-datatype Machine ((machine.1) (machine.2)))
(declare-datatype Product ((product.1) (product.2)))

; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The job in hand.
(declare-fun job () Job)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; The machine that the step chooses.
(declare-fun machine () Machine)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-1 () Product)
(declare-fun any-machine () Machine)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-2 () Job)
(declare-fun any-product () Product)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-3 () Machine)
(declare-fun any-job () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun product-9 () Product)

; Neither --pool nor --no-split.
(define-fun quotas-stated () Bool (and (not pool) (not no-split)))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
(define-fun booked.term ((m Machine) (p Product)) Real (* (quota-left m p) (rate m p)))
; The seconds that a machine's residual quotas would take, so far. The sum of booked.term over every
; Product.
(define-fun booked ((m Machine)) Real (+ (booked.term m product.1) (booked.term m product.2)))
; Every machine has time for all its residual quotas, so far.
(define-fun fits ((m Machine)) Bool (<= (booked m) (seconds-left m)))
(define-fun work-for.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left j) 0.0))
; The work left for a product, so far. The sum of work-for.term over every Job.
(define-fun work-for ((p Product)) Real (+ (work-for.term p job.1) (work-for.term p job.2)))
(define-fun quota-for.term ((p Product) (m Machine)) Real (quota-left m p))
; A product's quotas left, so far. The sum of quota-for.term over every Machine.
(define-fun quota-for ((p Product)) Real
  (+ (quota-for.term p machine.1) (quota-for.term p machine.2)))
; Residual quotas cover the work left, so far.
(define-fun covered ((p Product)) Bool (<= (work-for p) (quota-for p)))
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
; Every residual quota is on a route, so far.
(define-fun usable ((m Machine) (p Product)) Bool (=> (> (quota-left m p) 0.0) (route m p)))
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
; Whether a number is an integer.
(define-fun is-whole ((r Real)) Bool
  (or (= r (- 2.0)) (= r (- 1.0)) (= r 0.0) (= r 1.0) (= r 2.0) (= r 3.0) (= r 4.0) (= r 5.0)))
; Under --whole-units a step assigns a whole number.
(define-fun takes-whole () Bool (=> whole-units (is-whole taken)))
; Under --whole-units, residual work and quotas are whole, so far.
(define-fun whole-left ((j Job) (m Machine) (p Product)) Bool
  (=> whole-units (and (is-whole (work-left j)) (is-whole (quota-left m p)))))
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
; One setting of the options, on a day with work.
(define-fun under-whole-units ((j Job)) Bool
  (and (not pool) whole-units (not no-split) (> (planned j) 0.0)))
(define-fun booked-after-step.term ((m Machine) (p Product)) Real
  (* (quota-left-after-step m p) (rate m p)))
; The seconds that a machine's residual quotas would take, after the step. The sum of
; booked-after-step.term over every Product.
(define-fun booked-after-step ((m Machine)) Real
  (+ (booked-after-step.term m product.1) (booked-after-step.term m product.2)))
(define-fun work-for-after-step.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left-after-step j) 0.0))
; The work left for a product, after the step. The sum of work-for-after-step.term over every Job.
(define-fun work-for-after-step ((p Product)) Real
  (+ (work-for-after-step.term p job.1) (work-for-after-step.term p job.2)))
(define-fun quota-for-after-step.term ((p Product) (m Machine)) Real
  (quota-left-after-step m p))
; A product's quotas left, after the step. The sum of quota-for-after-step.term over every Machine.
(define-fun quota-for-after-step ((p Product)) Real
  (+ (quota-for-after-step.term p machine.1) (quota-for-after-step.term p machine.2)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert quotas-stated)
(assert (and (fits machine.1) (fits machine.2)))
(assert (and (covered product.1) (covered product.2)))
(assert step-taken)
(assert
  (and
    (usable machine.1 product.1)
    (usable machine.1 product.2)
    (usable machine.2 product.1)
    (usable machine.2 product.2)))
(assert subtracts)
(assert takes-whole)
(assert
  (and
    (whole-left job.1 machine.1 product.1)
    (whole-left job.1 machine.1 product.2)
    (whole-left job.1 machine.2 product.1)
    (whole-left job.1 machine.2 product.2)
    (whole-left job.2 machine.1 product.1)
    (whole-left job.2 machine.1 product.2)
    (whole-left job.2 machine.2 product.1)
    (whole-left job.2 machine.2 product.2)))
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
(assert (and (under-whole-units job.1) (under-whole-units job.2)))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct product-1 product)
      (= (booked.term any-machine product-1) (booked-after-step.term any-machine product-1)))
    (=
      (- (booked-after-step any-machine) (booked any-machine))
      (- (booked-after-step.term any-machine product) (booked.term any-machine product)))))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct job-2 job)
      (= (work-for.term any-product job-2) (work-for-after-step.term any-product job-2)))
    (=
      (- (work-for-after-step any-product) (work-for any-product))
      (- (work-for-after-step.term any-product job) (work-for.term any-product job)))))
; By the lemma sum-update.
(assert
  (=>
    (=>
      (distinct machine-3 machine)
      (=
        (quota-for.term any-product machine-3)
        (quota-for-after-step.term any-product machine-3)))
    (=
      (- (quota-for-after-step any-product) (quota-for any-product))
      (- (quota-for-after-step.term any-product machine) (quota-for.term any-product machine)))))
; By the lemma whole-minus.
(assert
  (=> (and (is-whole (work-left job)) (is-whole taken)) (is-whole (- (work-left job) taken))))
; By the lemma whole-minus.
(assert
  (=>
    (and (is-whole (quota-left machine product)) (is-whole taken))
    (is-whole (- (quota-left machine product) taken))))
; By the lemma whole-zero.
(assert (is-whole 0.0))
; By the lemma whole-apart.
(assert
  (=>
    (and (is-whole 0.0) (is-whole (work-left any-job)) (< 0.0 (work-left any-job)))
    (<= (+ 0.0 1.0) (work-left any-job))))
; By the lemma whole-apart.
(assert
  (=>
    (and
      (is-whole 0.0)
      (is-whole (quota-left any-machine any-product))
      (< 0.0 (quota-left any-machine any-product)))
    (<= (+ 0.0 1.0) (quota-left any-machine any-product))))
; By the lemma sum-gap.
(assert
  (=>
    (<= 0.0 (booked.term any-machine product-9))
    (<= (- (booked.term any-machine any-product) 0.0) (- (booked any-machine) 0.0))))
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
    (tabulated taken)
    (tabulated (work-left job.1))
    (tabulated (quota-left machine.1 product.1))
    (tabulated (quota-left machine.1 product.2))
    (tabulated (quota-left machine.2 product.1))
    (tabulated (quota-left machine.2 product.2))
    (tabulated (work-left job.2))
    (tabulated (work-left job))
    (tabulated (- (work-left job) taken))
    (tabulated (quota-left machine product))
    (tabulated (- (quota-left machine product) taken))
    (tabulated 0.0)
    (tabulated (work-left any-job))
    (tabulated (quota-left any-machine any-product))))

(check-sat)
