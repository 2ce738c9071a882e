; Claim budget-after-step: Steps taken, open jobs and open routes add up to no more than jobs and
; routes, after the step.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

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
; Whether the machine is a candidate. The proof needs no definition.
(declare-fun step-candidate (Real Real Real Real) Bool)
; The residual quota, so far.
(declare-fun quota-left (Machine Product) Real)
; A machine's residual time, so far.
(declare-fun seconds-left (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; The machine that the step chooses.
(declare-fun machine () Machine)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; Whether --no-split is on.
(declare-fun no-split () Bool)
; The work left after the step. The proof needs no definition.
(declare-fun step-work (Real Real Real Real) Real)
; The quota left after the step. The proof needs no definition.
(declare-fun step-quota (Real Real Real Real) Real)
; The seconds left after the step. The proof needs no definition.
(declare-fun step-seconds (Real Real Real Real) Real)
; A machine's open routes, after the step. The sum of open-on-after-step.term over every Product.
(declare-fun open-on-after-step (Machine) Real)
; A machine's open routes, so far. The sum of open-on.term over every Product.
(declare-fun open-on (Machine) Real)
; The number of steps taken, so far.
(declare-fun steps () Real)
; Open jobs, so far. The sum of open-jobs.term over every Job.
(declare-fun open-jobs () Real)
; Open routes, so far. The sum of open-routes.term over every Machine.
(declare-fun open-routes () Real)
; The number of jobs. The sum of jobs.term over every Job.
(declare-fun jobs () Real)
; A machine's routes. The sum of routes-on.term over every Product.
(declare-fun routes-on (Machine) Real)
; The number of routes. The sum of routes.term over every Machine.
(declare-fun routes () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Open jobs, after the step. The sum of open-jobs-after-step.term over every Job.
(declare-fun open-jobs-after-step () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)
; Open routes, after the step. The sum of open-routes-after-step.term over every Machine.
(declare-fun open-routes-after-step () Real)

; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; The product in hand.
(define-fun product () Product (product-of job))
; Whether a machine may take the job in hand.
(define-fun is-candidate ((m Machine)) Bool
  (and
    (route m product)
    (step-candidate (work-left job) (quota-left m product) (seconds-left m) (rate m product))))
; The job has work left, and the machine is a candidate.
(define-fun step-taken () Bool (and (> (work-left job) 0.0) (is-candidate machine)))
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
; Whether a job has work left (a whole unit, under --whole-units), after the step.
(define-fun job-open-after-step ((j Job)) Bool
  (ite whole-units (>= (work-left-after-step j) 1.0) (> (work-left-after-step j) 0.0)))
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
; Whether a route has quota and time left, after the step.
(define-fun route-open-after-step ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or
      pool
      (ite whole-units (>= (quota-left-after-step m p) 1.0) (> (quota-left-after-step m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left-after-step m) (rate m p)) 1.0)
      (> (quotient (seconds-left-after-step m) (rate m p)) 0.0))))
; A step exhausts its job, or its route's quota or time. Under --whole-units, it leaves one of them
; less than a unit.
(define-fun exhausts () Bool
  (or (not (job-open-after-step job)) (not (route-open-after-step machine product))))
; No step raises a residual, so what is exhausted stays so.
(define-fun nothing-grows ((j Job) (m Machine) (p Product)) Bool
  (and
    (<= (work-left-after-step j) (work-left j))
    (<= (quota-left-after-step m p) (quota-left m p))
    (<=
      (quotient (seconds-left-after-step m) (rate m p))
      (quotient (seconds-left m) (rate m p)))))
(define-fun open-on-after-step.term ((m Machine) (p Product)) Real
  (ite (route-open-after-step m p) 1.0 0.0))
(define-fun open-on.term ((m Machine) (p Product)) Real (ite (route-open m p) 1.0 0.0))
; A machine's open routes never grow in number, and fall when one closes.
(define-fun routes-close ((m Machine)) Bool
  (<=
    (+
      (open-on-after-step m)
      (ite (and (route-open m product) (not (route-open-after-step m product))) 1.0 0.0))
    (open-on m)))
(define-fun open-jobs.term ((j Job)) Real (ite (job-open j) 1.0 0.0))
(define-fun open-routes.term ((m Machine)) Real (open-on m))
(define-fun jobs.term ((j Job)) Real 1.0)
(define-fun routes-on.term ((m Machine) (p Product)) Real (ite (route m p) 1.0 0.0))
(define-fun routes.term ((m Machine)) Real (routes-on m))
; Steps taken, open jobs and open routes add up to no more than jobs and routes, so far.
(define-fun budget () Bool (<= (+ (+ steps open-jobs) open-routes) (+ jobs routes)))
(define-fun open-jobs-after-step.term ((j Job)) Real (ite (job-open-after-step j) 1.0 0.0))
(define-fun open-routes-after-step.term ((m Machine)) Real (open-on-after-step m))
; The number of steps taken, after the step.
(define-fun steps-after-step () Real (+ steps 1.0))
; Steps taken, open jobs and open routes add up to no more than jobs and routes, after the step.
(define-fun budget-after-step () Bool
  (<= (+ (+ steps-after-step open-jobs-after-step) open-routes-after-step) (+ jobs routes)))

; The hypotheses.
(assert step-taken)
(assert (and (candidates machine) (candidates machine-2)))
(assert exhausts)
(assert
  (and
    (nothing-grows job machine product)
    (nothing-grows job machine-2 product)
    (nothing-grows job-1 machine product)
    (nothing-grows job-1 machine-2 product)))
(assert (and (routes-close machine) (routes-close machine-2)))
(assert budget)
; By the lemma sum-gap.
(assert
  (=>
    (<= (open-jobs-after-step.term job-1) (open-jobs.term job-1))
    (<=
      (- (open-jobs.term job) (open-jobs-after-step.term job))
      (- open-jobs open-jobs-after-step))))
; By the lemma sum-gap.
(assert
  (=>
    (<= (open-routes-after-step.term machine-2) (open-routes.term machine-2))
    (<=
      (- (open-routes.term machine) (open-routes-after-step.term machine))
      (- open-routes open-routes-after-step))))
; The claim, denied.
(assert (not budget-after-step))

(check-sat)
