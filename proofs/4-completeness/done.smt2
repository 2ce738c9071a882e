; Claim done: The job in hand has no residual.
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
; A job's residual, so far.
(declare-fun work-left (Job) Real)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; The units of a job that a machine was given, so far.
(declare-fun allocated (Job Machine) Real)
; What a job makes.
(declare-fun product-of (Job) Product)
; The work left for a product, so far. The sum of work-for.term over every Job.
(declare-fun work-for (Product) Real)
; A product's quotas left, so far. The sum of quota-for.term over every Machine.
(declare-fun quota-for (Product) Real)
; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; The job in hand.
(declare-fun job () Job)
; Whether the machine is a candidate. The proof needs no definition.
(declare-fun step-candidate (Real Real Real Real) Bool)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)

; Neither --pool nor --no-split.
(define-fun quotas-stated () Bool (and (not pool) (not no-split)))
; No residual or allocation is below zero, so far.
(define-fun none-negative ((j Job) (m Machine) (p Product)) Bool
  (and
    (>= (work-left j) 0.0)
    (>= (quota-left m p) 0.0)
    (>= (seconds-left m) 0.0)
    (>= (allocated j m) 0.0)))
(define-fun work-for.term ((p Product) (j Job)) Real
  (ite (= (product-of j) p) (work-left j) 0.0))
(define-fun quota-for.term ((p Product) (m Machine)) Real (quota-left m p))
; Residual quotas cover the work left, so far.
(define-fun covered ((p Product)) Bool (<= (work-for p) (quota-for p)))
; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; Every residual quota is on a route, so far.
(define-fun usable ((m Machine) (p Product)) Bool (=> (> (quota-left m p) 0.0) (route m p)))
; Capacity never binds before a quota does.
(define-fun quota-binds ((m Machine) (p Product)) Bool
  (<= (quota-left m p) (quotient (seconds-left m) (rate m p))))
; Under --whole-units, any residual work or quota is at least one unit.
(define-fun a-unit-left ((j Job) (m Machine) (p Product)) Bool
  (and
    (=> (and whole-units (> (work-left j) 0.0)) (>= (work-left j) 1.0))
    (=> (and whole-units (> (quota-left m p) 0.0)) (>= (quota-left m p) 1.0))))
; The product in hand.
(define-fun product () Product (product-of job))
; Whether a machine may take the job in hand.
(define-fun is-candidate ((m Machine)) Bool
  (and
    (route m product)
    (step-candidate (work-left job) (quota-left m product) (seconds-left m) (rate m product))))
; Whether a job has work left (a whole unit, under --whole-units), so far.
(define-fun job-open ((j Job)) Bool
  (ite whole-units (>= (work-left j) 1.0) (> (work-left j) 0.0)))
; Whether a route has quota and time left, so far.
(define-fun route-open ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or pool (ite whole-units (>= (quota-left m p) 1.0) (> (quota-left m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left m) (rate m p)) 1.0)
      (> (quotient (seconds-left m) (rate m p)) 0.0))))
; A machine is a candidate exactly when job and route are open and, under --no-split, it has room
; for all of the job.
(define-fun candidates ((m Machine)) Bool
  (=
    (is-candidate m)
    (and
      (job-open job)
      (route-open m product)
      (=>
        no-split
        (and
          (or pool (>= (quota-left m product) (work-left job)))
          (>= (quotient (seconds-left m) (rate m product)) (work-left job)))))))
; No machine is a candidate.
(define-fun stuck ((m Machine)) Bool (not (is-candidate m)))
; The job in hand has no residual.
(define-fun done () Bool (= (work-left job) 0.0))

; The hypotheses.
(assert quotas-stated)
(assert (and (none-negative job machine-2 product) (none-negative job-1 machine-2 product)))
(assert (covered product))
(assert (usable machine-2 product))
(assert (quota-binds machine-2 product))
(assert (and (a-unit-left job machine-2 product) (a-unit-left job-1 machine-2 product)))
(assert (candidates machine-2))
(assert (stuck machine-2))
; By the lemma sum-gap.
(assert
  (=>
    (<= 0.0 (work-for.term product job-1))
    (<= (- (work-for.term product job) 0.0) (- (work-for product) 0.0))))
; By the lemma sum-at-most.
(assert (=> (>= 0.0 (quota-for.term product machine-2)) (>= 0.0 (quota-for product))))
; The claim, denied.
(assert (not done))

(check-sat)
