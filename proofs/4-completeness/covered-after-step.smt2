; Claim covered-after-step: Residual quotas cover the work left, after the step.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Whether --pool is on.
(declare-fun pool () Bool)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; What a job makes.
(declare-fun product-of (Job) Product)
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The work left for a product, so far. The sum of work-for.term over every Job.
(declare-fun work-for (Product) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A product's quotas left, so far. The sum of quota-for.term over every Machine.
(declare-fun quota-for (Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; The job in hand.
(declare-fun job () Job)
(declare-fun any-product () Product)
; From refine/days/step.py: the units that a step assigns, given the work w, quota q and seconds s
; that are left, at t seconds a unit. The proof needs no definition.
(declare-fun step-amount (Real Real Real Real) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The work left for a product, after the step. The sum of work-for-after-step.term over every Job.
(declare-fun work-for-after-step (Product) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)
; A product's quotas left, after the step. The sum of quota-for-after-step.term over every Machine.
(declare-fun quota-for-after-step (Product) Real)

; Neither --pool nor --no-split.
(define-fun quotas-stated () Bool (and (not pool) (not no-split)))
(define-fun work-for.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left j) 0.0))
(define-fun quota-for.term ((p Product) (m Machine)) Real (quota-left m p))
; Residual quotas cover the work left, so far.
(define-fun covered ((p Product)) Bool (<= (work-for p) (quota-for p)))
; The work left after the step.
(define-fun step-work ((w Real) (q Real) (s Real) (t Real)) Real (- w (step-amount w q s t)))
; The product in hand.
(define-fun product () Product (product-of job))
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
; Residual quotas cover the work left, after the step.
(define-fun covered-after-step ((p Product)) Bool
  (<= (work-for-after-step p) (quota-for-after-step p)))

; The hypotheses.
(assert quotas-stated)
(assert (and (covered any-product) (covered product)))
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

(check-sat)
