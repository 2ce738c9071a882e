; Mutant of covered-after-step: the work left is not updated.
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
; Whether --no-split is on.
(declare-fun no-split () Bool)
; What a job makes.
(declare-fun product-of (Job) Product)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; The job in hand.
(declare-fun job () Job)
(declare-fun any-product () Product)
; The machine that the step chooses.
(declare-fun machine () Machine)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)

; Neither --pool nor --no-split.
(define-fun quotas-stated () Bool (and (not pool) (not no-split)))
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
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real w)
; The product in hand.
(define-fun product () Product (product-of job))
; Seconds for one unit.
(define-fun rate ((m Machine) (p Product)) Real 2.0)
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
(define-fun work-for-after-step.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left-after-step j) 0.0))
; The work left for a product, after the step. The sum of work-for-after-step.term over every Job.
(define-fun work-for-after-step ((p Product)) Real
  (+ (work-for-after-step.term p job.1) (work-for-after-step.term p job.2)))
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
(define-fun quota-for-after-step.term ((p Product) (m Machine)) Real
  (quota-left-after-step m p))
; A product's quotas left, after the step. The sum of quota-for-after-step.term over every Machine.
(define-fun quota-for-after-step ((p Product)) Real
  (+ (quota-for-after-step.term p machine.1) (quota-for-after-step.term p machine.2)))
; Residual quotas cover the work left, after the step.
(define-fun covered-after-step ((p Product)) Bool
  (<= (work-for-after-step p) (quota-for-after-step p)))
; Where floor and is-whole are written out.
(define-fun tabulated ((r Real)) Bool (and (>= r (- 2.0)) (< r 6.0)))

; The hypotheses.
(assert quotas-stated)
(assert (and (covered product.1) (covered product.2)))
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
      (=
        (quota-for.term any-product machine-2)
        (quota-for-after-step.term any-product machine-2)))
    (=
      (- (quota-for-after-step any-product) (quota-for any-product))
      (- (quota-for-after-step.term any-product machine) (quota-for.term any-product machine)))))
; The claim, denied.
(assert (not (covered-after-step any-product)))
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
