; Claim budget-at-start: Steps taken, open jobs and open routes add up to no more than jobs and
; routes, at the start of the day.
;
; The hypotheses are asserted and the claim is denied, so unsat proves it.

(set-info :smt-lib-version 2.6)
(set-logic ALL)
(set-info :status unsat)

(declare-sort Job 0)
(declare-sort Machine 0)
(declare-sort Product 0)

; Whether a machine has a rate and a fitting mold.
(declare-fun can-make (Machine Product) Bool)
; Whether --pool is on.
(declare-fun pool () Bool)
; The envelope's quota.
(declare-fun quota (Machine Product) Real)
; Whether --whole-units is on.
(declare-fun whole-units () Bool)
; Exact division. The proof needs no definition.
(declare-fun quotient (Real Real) Real)
; Seconds for work, after downtime and changeovers.
(declare-fun available (Machine) Real)
; Seconds for one unit.
(declare-fun rate (Machine Product) Real)
; A machine's open routes, at the start of the day. The sum of open-on-at-start.term over every
; Product.
(declare-fun open-on-at-start (Machine) Real)
; A machine's routes. The sum of routes-on.term over every Product.
(declare-fun routes-on (Machine) Real)
; A job's fulfillment, or its accessories produced.
(declare-fun planned (Job) Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun job-1 () Job)
; Open jobs, at the start of the day. The sum of open-jobs-at-start.term over every Job.
(declare-fun open-jobs-at-start () Real)
; The number of jobs. The sum of jobs.term over every Job.
(declare-fun jobs () Real)
; Where the lemma's premise fails, if it fails anywhere.
(declare-fun machine-2 () Machine)
; Open routes, at the start of the day. The sum of open-routes-at-start.term over every Machine.
(declare-fun open-routes-at-start () Real)
; The number of routes. The sum of routes.term over every Machine.
(declare-fun routes () Real)

; Whether the scheduler considers a machine for a product.
(define-fun route ((m Machine) (p Product)) Bool
  (and (can-make m p) (or pool (> (quota m p) 0.0))))
; A negative quota counts as zero.
(define-fun allowed ((m Machine) (p Product)) Real (ite (> (quota m p) 0.0) (quota m p) 0.0))
; The residual quota, at the start of the day.
(define-fun quota-left-at-start ((m Machine) (p Product)) Real (allowed m p))
; A machine's residual time, at the start of the day.
(define-fun seconds-left-at-start ((m Machine)) Real (available m))
; Whether a route has quota and time left, at the start of the day.
(define-fun route-open-at-start ((m Machine) (p Product)) Bool
  (and
    (route m p)
    (or
      pool
      (ite whole-units (>= (quota-left-at-start m p) 1.0) (> (quota-left-at-start m p) 0.0)))
    (ite
      whole-units
      (>= (quotient (seconds-left-at-start m) (rate m p)) 1.0)
      (> (quotient (seconds-left-at-start m) (rate m p)) 0.0))))
(define-fun open-on-at-start.term ((m Machine) (p Product)) Real
  (ite (route-open-at-start m p) 1.0 0.0))
(define-fun routes-on.term ((m Machine) (p Product)) Real (ite (route m p) 1.0 0.0))
; A machine has between none and all of its routes open, at the start of the day.
(define-fun routes-counted-at-start ((m Machine)) Bool
  (and (>= (open-on-at-start m) 0.0) (<= (open-on-at-start m) (routes-on m))))
; A negative job counts as zero.
(define-fun size ((j Job)) Real (ite (> (planned j) 0.0) (planned j) 0.0))
; A job's residual, at the start of the day.
(define-fun work-left-at-start ((j Job)) Real (size j))
; Whether a job has work left (a whole unit, under --whole-units), at the start of the day.
(define-fun job-open-at-start ((j Job)) Bool
  (ite whole-units (>= (work-left-at-start j) 1.0) (> (work-left-at-start j) 0.0)))
(define-fun open-jobs-at-start.term ((j Job)) Real (ite (job-open-at-start j) 1.0 0.0))
(define-fun jobs.term ((j Job)) Real 1.0)
(define-fun open-routes-at-start.term ((m Machine)) Real (open-on-at-start m))
(define-fun routes.term ((m Machine)) Real (routes-on m))
; The number of steps taken, at the start of the day.
(define-fun steps-at-start () Real 0.0)
; Steps taken, open jobs and open routes add up to no more than jobs and routes, at the start of the
; day.
(define-fun budget-at-start () Bool
  (<= (+ (+ steps-at-start open-jobs-at-start) open-routes-at-start) (+ jobs routes)))

; The hypotheses.
(assert (routes-counted-at-start machine-2))
; By the lemma sum-at-most.
(assert
  (=> (<= (open-jobs-at-start.term job-1) (jobs.term job-1)) (<= open-jobs-at-start jobs)))
; By the lemma sum-at-most.
(assert
  (=>
    (<= (open-routes-at-start.term machine-2) (routes.term machine-2))
    (<= open-routes-at-start routes)))
; The claim, denied.
(assert (not budget-at-start))

(check-sat)
